import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';
import type { Report } from '#cli';
import { inScratchFolder } from '../scratch.js';
import type { BenchOptions } from '../suite.js';

export interface Measurement {
  /** Undefined if the build ended in an error. */
  readonly report?: Report;
  readonly passed: boolean;
  /** Wall time of the whole command, with start-up and proof. */
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

const CHILD = fileURLToPath(new URL('./child.js', import.meta.url));

/** Runs `gatewright build` on a file as a user would. */
export async function measureBuild(
  file: string,
  flags: readonly string[],
  { effort, jobs, verify }: BenchOptions,
): Promise<Measurement> {
  const common = [
    ...(effort ? ['--effort', effort] : []),
    ...(jobs ? ['--jobs', jobs] : []),
    ...(verify ? [] : ['--no-verify']),
  ];
  const { stdout, stderr, exitCode, durationMs } = await inScratchFolder((folder) => {
    const words = ['build', file, '-o', folder, '--json', '--quiet', ...common, ...flags];
    return execaNode(CHILD, words, { reject: false, ipc: false });
  });
  const usage = /\{"megabytes.*$/.exec(stderr);
  if (exitCode !== 0) console.error(stderr.slice(0, usage?.index).trim());
  const printed = stdout.startsWith('{') ? JSON.parse(stdout) : {};
  return {
    report: 'verdict' in printed ? printed : undefined,
    passed: exitCode === 0,
    seconds: durationMs / 1000,
    ...(usage ? JSON.parse(usage[0]) : { cpuSeconds: NaN, megabytes: NaN }),
  };
}

/** Works through items, `lanes` at a time. */
export async function inLanes<Item>(
  items: readonly Item[],
  lanes: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const lane = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}
