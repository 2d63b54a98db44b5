import { parentPort } from 'node:worker_threads';
import { DiagnosticError } from '#ir';
import type { Reply, Request } from './messages.js';
import { TASKS } from './tasks.js';

async function answer({ name, input, deadline }: Request): Promise<Reply> {
  const task = TASKS[name] as (input: unknown, shouldStop?: () => boolean) => unknown;
  try {
    return { output: await task(input, deadline === Infinity ? undefined : () => Date.now() >= deadline) };
  } catch (error) {
    if (error instanceof DiagnosticError) return { diagnostic: error.diagnostic };
    throw error;
  }
}

parentPort?.on('message', (request: Request) => void answer(request).then((reply) => parentPort?.postMessage(reply)));
