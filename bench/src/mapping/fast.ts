import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';
import { measureBuild } from '../flow/measure.js';
import { readSet } from '../peers.js';
import { inScratchFolder } from '../scratch.js';
import { geometricMean, median, sizeRatio } from '../statistics.js';
import type { Suite } from '../suite.js';
import { startTable } from '../table.js';

const BUILD = fileURLToPath(new URL('../flow/child.js', import.meta.url));
const SYNTH_ICE40 = fileURLToPath(new URL('./synth-ice40.js', import.meta.url));

/** Times `synth_ice40` on the behavioural Verilog of a file: the whole command, and the part after Yosys has loaded. */
function timeYosys(file: string, name: string): Promise<{ command: number; loaded: number }> {
  return inScratchFolder(async (folder) => {
    await execaNode(BUILD, ['build', file, '-o', folder, '--target', 'rtl', '--no-verify', '--quiet'], { ipc: false });
    const { stdout, durationMs } = await execaNode(SYNTH_ICE40, [join(folder, `${name}.v`)], { ipc: false });
    return { command: durationMs / 1000, loaded: Number(stdout.split('\n').at(-1)) };
  });
}

/** Fast effort against Yosys, in LUTs and in time. Neither side proves its result while it is timed. */
export const fastSuite: Suite = async (options) => {
  const entries = readSet(options, 'pla').filter(({ figures }) => figures.yosys_lut4 !== undefined);
  if (entries.length === 0) return true;
  const columns = ['name', 'ours', 'yosys_lut4', 'seconds', 'synth_ice40', 'once loaded', 'verdict'];
  const printRow = startTable('pla, --effort fast, beside synth_ice40', columns);
  const results: { ratio: number; seconds: number; command: number; loaded: number; passed: boolean }[] = [];
  for (const { name, file, figures } of entries) {
    const timed = await measureBuild(file, [], { ...options, effort: 'fast', verify: false });
    const { report, passed } = options.verify ? await measureBuild(file, [], { ...options, effort: 'fast' }) : timed;
    const { command, loaded } = await timeYosys(file, name);
    const ratio = sizeRatio(report?.cells ?? Infinity, figures.yosys_lut4 ?? 0);
    results.push({ ratio, seconds: timed.seconds, command, loaded, passed });
    const times = [timed.seconds, command, loaded].map((seconds) => seconds.toFixed(1));
    printRow([name, report?.cells, figures.yosys_lut4, ...times, report?.verdict ?? 'error']);
  }
  type Result = (typeof results)[number];
  const count = (holds: (result: Result) => boolean): string => `${results.filter(holds).length} of ${results.length}`;
  const middle = (column: 'seconds' | 'command' | 'loaded'): string =>
    median(results.map((row) => row[column])).toFixed(1);
  console.log(
    `ours / yosys_lut4: geometric mean ${geometricMean(results.map(({ ratio }) => ratio)).toFixed(3)}; ` +
      `smaller on ${count(({ ratio }) => ratio < 1)}\n` +
      `median ${middle('seconds')} s against ${middle('command')} s (${middle('loaded')} s once loaded); ` +
      `quicker on ${count(({ seconds, command }) => seconds < command)} ` +
      `(${count(({ seconds, loaded }) => seconds < loaded)} once loaded)`,
  );
  return results.every(({ passed }) => passed);
};
