import { DiagnosticError, type Source } from '#ir';

export const FORMATS = ['gw', 'pla', 'kiss2', 'csv', 'data', 'blif', 'bms'] as const;

export type Format = (typeof FORMATS)[number];

const BY_ENDING = new Map<string, Format>([
  ...FORMATS.map((format) => [format, format] as const),
  ['kiss', 'kiss2'],
  ['kis', 'kiss2'],
  ['tsv', 'csv'],
]);

/** A file's name without its folders, cut at its last dot. */
export function splitFileName(path: string): { stem: string; ending: string } {
  const file = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = file.lastIndexOf('.');
  return dot > 0 ? { stem: file.slice(0, dot), ending: file.slice(dot + 1).toLowerCase() } : { stem: file, ending: '' };
}

export function formatByEnding(name: string): Format | undefined {
  return BY_ENDING.get(splitFileName(name).ending);
}

/** KISS2 and PLA share their header. Only a state table counts, resets or names states. */
function isStateTable(text: string): boolean {
  if (/^[ \t]*\.(s|r|start_kiss)\b/im.test(text)) return true;
  const [inputs, outputs] = [/^[ \t]*\.i[ \t]+(\d+)/im, /^[ \t]*\.o[ \t]+(\d+)/im].map((line) => line.exec(text)?.[1]);
  const row = /^[ \t]*([01-]+)[ \t]+[^\s|#]+[ \t]+[^\s|#]+[ \t]+([01-]+)[ \t]*(#|$)/m.exec(text);
  return row?.[1].length === Number(inputs) && row[2].length === Number(outputs);
}

/** The format that a source's ending names, in any case, or else the one that its content shows. */
export function formatOf({ name, text }: Source): Format {
  const named = formatByEnding(name);
  if (named) return named;
  if (/^[ \t]*\.(i|o|mv)[ \t]+\d/im.test(text)) return isStateTable(text) ? 'kiss2' : 'pla';
  if (/^[ \t]*\.(names|latch|inputs|outputs)\s/im.test(text)) return 'blif';
  if (/^[ \t]*output[ \t]+\S+[ \t]+[01][ \t]*([#;].*)?$/m.test(text) && !/^[^#;\n]*->/m.test(text)) return 'bms';
  if (/^[ \t]*output[ \t]+[\p{L}_"]/mu.test(text) && /=|->/.test(text)) return 'gw';
  if (/^[ \t"]*(\d|[-x?]|true|false)[^\n]*[,;\t |]/im.test(text)) return 'csv';
  throw new DiagnosticError('unknown-format', `cannot tell the format of ${name}`, {
    help: `give the file one of the endings ${FORMATS.map((format) => `.${format}`).join(', ')}`,
  });
}
