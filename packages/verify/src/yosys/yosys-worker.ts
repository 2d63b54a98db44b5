import { parentPort } from 'node:worker_threads';
import { Exit, runYosys, type Tree } from '@yowasp/yosys';
import { loadFilesDirectly } from './direct-loading.js';
import type { YosysJob, YosysResult } from './yosys.js';

async function run({ script, files, quiet }: YosysJob): Promise<YosysResult> {
  const stdout: Uint8Array[] = [];
  const stderr: Uint8Array[] = [];
  const collect = (chunks: Uint8Array[]) => (bytes: Uint8Array | null) => void (bytes && chunks.push(bytes.slice()));
  let status: YosysResult['status'] = 'done';
  let tree: Tree | undefined;
  try {
    const flags = ['-Q', '-T', ...(quiet ? ['-q'] : []), '-s', 'script.ys'];
    const streams = { stdout: collect(stdout), stderr: collect(stderr), decodeASCII: false };
    tree = await runYosys(flags, { ...files, 'script.ys': `${script.join('\n')}\n` }, streams);
  } catch (error) {
    status = error instanceof Exit ? 'failed' : 'crashed';
    if (error instanceof Exit) tree = error.files;
    else stderr.push(Buffer.from(`\n${String(error)}`));
  }
  const text = (chunks: Uint8Array[]): string => Buffer.concat(chunks).toString();
  const answer = tree?.answer instanceof Uint8Array ? text([tree.answer]) : undefined;
  return { status, stdout: text(stdout), stderr: text(stderr), answer };
}

loadFilesDirectly();
// Fetches and compiles the program, without running it.
await runYosys();
parentPort?.on('message', (job: YosysJob) => void run(job).then((result) => parentPort?.postMessage(result)));
