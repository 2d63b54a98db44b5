import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemReason } from './file-error.js';

/** The user never named this file, so the error must say where it was to go. */
function explain(error: Error): never {
  error.message = `cannot write a temporary file in ${tmpdir()}: ${systemReason(error) ?? error.message}`;
  throw error;
}

/** Puts a text on disk for as long as `use` runs. */
export async function withScratchFile<Result>(
  name: string,
  text: string,
  use: (file: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'gatewright-')).catch(explain);
  try {
    const file = join(folder, name);
    await writeFile(file, text).catch(explain);
    return await use(file);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
