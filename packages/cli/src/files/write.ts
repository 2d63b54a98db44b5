import { lstatSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DiagnosticError } from '#ir';
import { fileError } from './file-error.js';

function identity(file: string): string | undefined {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function refuseToReplace(file: string, inputs: readonly string[]): void {
  const existing = identity(file);
  if (existing === undefined) return;
  if (inputs.some((input) => identity(input) === existing)) {
    throw new DiagnosticError('output-is-input', `${file} is an input, and would be overwritten`, {
      help: 'choose another place for the output',
    });
  }
  const entry = lstatSync(file);
  if (!entry.isFile() && !entry.isSymbolicLink())
    throw new DiagnosticError('cannot-write', `cannot write ${file}: it is not a plain file`);
}

/**
 * Writes files, by path, all or none: each is written under another name first, and they take their places only when
 * all are whole. Nothing here waits, so no signal handler can run in between.
 */
export function writeFiles(files: ReadonlyMap<string, string | Uint8Array>, inputs: readonly string[]): void {
  for (const file of files.keys()) refuseToReplace(file, inputs);
  const drafts = new Map<string, string>();
  let current = '';
  try {
    for (const [file, content] of files) {
      current = file;
      mkdirSync(dirname(file), { recursive: true });
      const draft = join(dirname(file), `.${basename(file).slice(-100)}.${process.pid}.tmp`);
      drafts.set(file, draft);
      writeFileSync(draft, content);
    }
    for (const [file, draft] of drafts) renameSync(draft, (current = file));
  } catch (error) {
    for (const draft of drafts.values()) if (identity(draft) !== undefined) rmSync(draft);
    throw fileError('write', current, error);
  }
}

/** A design's name as part of a file name on any system. */
export function fileStem(name: string): string {
  return name.replace(/^\.|[\p{Cc}/\\:*?"<>|]/gu, '_').slice(0, 200) || '_';
}
