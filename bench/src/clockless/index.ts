import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { measureBuild } from '../flow/measure.js';
import { readSet } from '../peers.js';
import { inScratchFolder } from '../scratch.js';
import type { Suite } from '../suite.js';
import { startTable } from '../table.js';
import { type MachineShape, randomBurstMachine } from './generate.js';

const GENERATED: Readonly<Record<string, MachineShape>> = {
  ring200: { states: 200, inputs: 1, outputs: 2, burst: 1, seed: 1 },
  single200: { states: 200, inputs: 4, outputs: 4, burst: 1, seed: 1 },
  bursts200: { states: 200, inputs: 6, outputs: 4, burst: 3, seed: 1 },
};

const bms: Suite = (options) =>
  inScratchFolder(async (folder) => {
    const entries: { name: string; file: string }[] = readSet(options, 'bms');
    for (const [name, shape] of Object.entries(GENERATED)) {
      if (options.only && !options.only.includes(name)) continue;
      const file = join(folder, `${name}.bms`);
      await writeFile(file, randomBurstMachine(shape));
      entries.push({ name, file });
    }
    const columns = ['name', 'states', 'rows', 'bits', 'delayed', 'terms', 'gates', 'verdict', 'seconds', 'cpu'];
    const printRow = startTable('burst-mode machines', columns);
    let allPassed = true;
    for (const { name, file } of entries) {
      const { report, passed, seconds, cpuSeconds } = await measureBuild(file, [], options);
      const machine = report?.clockless?.machine;
      const sizes = [machine?.rows, machine?.stateBits, machine?.delayedBits].map((list) => list?.length);
      const times = [seconds, cpuSeconds].map((time) => time.toFixed(1));
      printRow([
        name,
        report?.clockless?.stableStates,
        ...sizes,
        report?.productTerms,
        report?.cells,
        report?.verdict,
        ...times,
      ]);
      allPassed &&= passed;
    }
    return allPassed;
  });

export const CLOCKLESS_SUITES: Readonly<Record<string, Suite>> = { bms };
