import { readFile, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { DiagnosticError, type Family, type Source, type Span } from '#ir';

/** The name under which a tool sees the file that the user named. */
export const MAIN: string = 'file0.v';

/** A Verilog file and those that it reads, under generated names. No path of the user's reaches a tool. */
export interface VerilogFile {
  readonly sources: ReadonlyMap<string, Source>;
  /** The same texts, line for line, with the generated names in `` `include `` and `$readmem`. */
  readonly texts: Readonly<Record<string, string>>;
  /** The models of FPGA cells that follow the main text, if any were added. */
  readonly cellModels?: { readonly family: Family; readonly names: ReadonlySet<string> };
}

const MENTION = /(?<=(?:`include|\$readmem[bh]\s{0,80}\()\s{0,80}")[^"\n]+(?=")/g;

async function readSource(name: string): Promise<Source> {
  return { name, text: new TextDecoder().decode(await readFile(name)) };
}

export async function readVerilogFile(path: string): Promise<VerilogFile> {
  const main = await readSource(path).catch((error: Error) => {
    throw new DiagnosticError('unreadable-file', `cannot read ${path}: ${error.message}`);
  });
  const sources = new Map([[MAIN, main]]);
  const names = new Map([[resolve(path), MAIN]]);
  const texts: Record<string, string> = {};
  for (const [name, { name: from, text }] of sources) {
    const pathOf = (mention: string): string => resolve(dirname(from), mention);
    for (const mentioned of (text.match(MENTION) ?? []).map(pathOf)) {
      if (names.has(mentioned)) continue;
      // A mention may be in a comment or a branch not taken. If it counts, the tool will miss the file and say so.
      const source = await stat(mentioned)
        .then((entry) => (entry.isFile() ? readSource(mentioned) : undefined))
        .catch(() => undefined);
      if (!source) continue;
      const generated = `file${names.size}.v`;
      names.set(mentioned, generated);
      sources.set(generated, source);
    }
    texts[name] = text.replace(MENTION, (mention) => names.get(pathOf(mention)) ?? mention);
  }
  return { sources, texts };
}

/** Strings go too. */
export function withoutComments(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"|\\\S+|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (found) =>
    found[0] === '\\' ? found : ' ',
  );
}

/** The line to which a tool's message or a `src` attribute points, or else the first line of the main file. */
export function spanAt({ sources }: VerilogFile, place: string | undefined): Span {
  const [, name, line] = /(file\d+\.v):(\d+)/.exec(place ?? '') ?? ['', MAIN, '1'];
  const source = sources.get(name) ?? [...sources.values()][0];
  const lines = source.text
    .trimEnd()
    .split('\n')
    .slice(0, Math.max(1, Number(line)));
  const end = lines.join('\n').length;
  return { source, start: end - lines[lines.length - 1].trimStart().length, end };
}

/** The error for a tool's complaint about a file. */
export function invalidVerilog(file: VerilogFile, tool: string, complaint: string, help?: string): DiagnosticError {
  const message = complaint
    .replace(/^(file\d+\.v:[\d.-]+: *)?(ERROR: )?/, '')
    .replace(/file\d+\.v/g, (name) => file.sources.get(name)?.name ?? name);
  return new DiagnosticError('invalid-verilog', `${tool} cannot read this Verilog: ${message}`, {
    spans: [spanAt(file, complaint)],
    help,
  });
}
