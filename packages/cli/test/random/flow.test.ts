import { execa } from 'execa';
import { expect, test } from 'vitest';
import { compile, type CompileOptions } from '#cli';
import { indices, Random } from '#ir';
import { TARGETS } from '#mapping';
import { canUse, workspace } from '../support/workspace.js';
import { pick, randomDesign } from './designs.js';

const COUNT = Number(process.env.RANDOM_DESIGNS ?? 12);
const FIRST = Number(process.env.FIRST_DESIGN ?? 0);
const hasIcarus = canUse('iverilog');

const ENCODINGS = [
  'auto',
  'binary',
  'gray',
  'johnson',
  'one-hot',
  'output',
  'adjacency',
  'partition',
  'given',
] as const;

/** The options that only some targets have. */
function cellOptions(random: Random, target: (typeof TARGETS)[number]): CompileOptions {
  if (target === 'mux') return { selectBits: 1 + random.below(3) };
  if (!/^(nand|nor|aoi)/.test(target)) return {};
  const fanIn = target === 'nand' || target === 'nor' ? pick(random, [undefined, 2, 3, 4]) : undefined;
  return { fanIn, dualRail: random.below(3) === 0, tree: random.below(6) === 0 };
}

function randomOptions(random: Random, { hasMachine, clocked }: ReturnType<typeof randomDesign>): CompileOptions {
  const chance = (inverse: number) => random.below(inverse) === 0;
  const common = {
    effort: chance(25) ? 'normal' : 'fast',
    seed: random.below(100),
    ...(clocked && {
      reset: pick(random, ['sync', 'async', 'none'] as const),
      resetActive: pick(random, ['high', 'low'] as const),
    }),
  } as const;
  if (chance(6)) return { ...common, target: 'rtl' };
  if (chance(8)) return { ...common, target: pick(random, ['ice40', 'ecp5', 'gowin', 'xilinx7'] as const) };
  const mapped = { ...common, target: pick(random, TARGETS), goal: chance(4) ? 'depth' : 'area' } as const;
  if (!hasMachine && chance(10)) return { ...mapped, redundancy: 3 };
  if (!hasMachine) return { ...mapped, ...cellOptions(random, mapped.target) };
  if (chance(6)) return { ...mapped, structure: pick(random, ['phase-register', 'counter', 'microcode'] as const) };
  return {
    ...mapped,
    ...cellOptions(random, mapped.target),
    encoding: pick(random, ENCODINGS),
    flipFlop: pick(random, ['d', 'd', 't', 'jk', 'sr'] as const),
    safe: chance(5),
    registeredOutputs: chance(5),
  };
}

test.each(indices(COUNT).map((at) => FIRST + at))('random design %i is proved, and Icarus agrees', async (seed) => {
  const random = new Random(seed);
  const design = randomDesign(random);
  const options = randomOptions(random, design);
  const context = `${JSON.stringify(options)}\n${design.source}`;
  const { report, files } = await compile(design.source, { ...options, jobs: 2 }).catch((error) =>
    expect.fail(`${error}\n${context}`),
  );
  expect(report.verdict, context).toBe('proved');
  const alone = await compile(design.source, { ...options, jobs: 1, verify: false });
  // The reports differ in that one of them has a proof.
  const circuit = (all: object) => Object.entries(all).filter(([name]) => !name.startsWith('report.'));
  expect(circuit(alone.files), context).toEqual(circuit(files));
  if (!hasIcarus) return;
  const run = execa({ cwd: workspace(files).folder, all: true });
  expect(
    (await run`iverilog -Wall -o bench ${Object.keys(files).filter((name) => name.endsWith('.v'))}`).all,
    context,
  ).toBe('');
  expect((await run`vvp -n bench`).stdout, context).toMatch(/^PASS/);
});
