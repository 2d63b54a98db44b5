import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { measureBuild } from '../flow/measure.js';
import { inScratchFolder } from '../scratch.js';
import type { Suite } from '../suite.js';
import { startTable } from '../table.js';

const WIDTHS = [32, 64, 128, 192, 256, 320];

const DESIGNS: Readonly<Record<string, string>> = {
  adder: 'output sum[N:0]\nsum = a + b',
  comparator: 'output gt, eq, lt\ngt = a > b\neq = a == b\nlt = a < b',
};

/** How size, time and memory at fast effort grow with the width of an adder and of a comparator. */
export const growthSuite: Suite = (options) =>
  inScratchFolder(async (folder) => {
    let allPassed = true;
    for (const [name, body] of Object.entries(DESIGNS)) {
      if (options.only?.includes(name) === false) continue;
      const columns = ['bits', 'lut4', 'depth', 'seconds', 'cpu', 'MB', 'with proof', 'verdict'];
      const printRow = startTable(`${name}, --effort fast`, columns);
      for (const width of WIDTHS) {
        const file = join(folder, `${name}.gw`);
        await writeFile(file, `design ${name}\nparam N = ${width}\ninput a[N-1:0], b[N-1:0]\n${body}\n`);
        const timed = await measureBuild(file, [], { ...options, effort: 'fast', verify: false });
        const proved = options.verify ? await measureBuild(file, [], { ...options, effort: 'fast' }) : undefined;
        const { report, passed } = proved ?? timed;
        const used = [timed.seconds.toFixed(1), timed.cpuSeconds.toFixed(1), timed.megabytes.toFixed(0)];
        printRow([
          width,
          report?.cells,
          report?.depth,
          ...used,
          proved?.seconds.toFixed(1),
          report?.verdict ?? 'error',
        ]);
        allPassed &&= passed;
      }
    }
    return allPassed;
  });
