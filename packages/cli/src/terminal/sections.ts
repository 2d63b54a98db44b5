import { productText } from '#formats';
import type { Pattern } from '#ir';

const LINE_WIDTH = 120;

/** A label, and a line or several for it. Verbatim lines are never broken. */
export type Entry = readonly [
  label: string,
  text: string | readonly string[] | { readonly verbatim: readonly string[] },
];

/** Breaks a long line before a `+` or `-`, or after a comma. */
function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const piece of text.split(/(?<=[,;]) | (?=[+-] )/)) {
    if (lines.length > 0 && lines[lines.length - 1].length + piece.length < width)
      lines[lines.length - 1] += ` ${piece}`;
    else lines.push(lines.length > 0 ? `  ${piece}` : piece);
  }
  return lines;
}

/** A title over some labelled entries. A user's names may hold anything, but control characters do not get through. */
export function section(title: string, entries: readonly (Entry | false | undefined)[]): string[] {
  const present = entries.filter((entry): entry is Entry => Boolean(entry && [entry[1]].flat().length));
  const indent = 4 + Math.max(0, ...present.map(([label]) => label.length));
  const body = present.flatMap(([label, text]) =>
    (typeof text === 'object' && 'verbatim' in text
      ? text.verbatim
      : [text].flat().flatMap((line) => wrapped(line, LINE_WIDTH - indent))
    ).map((line, at) => `${(at === 0 ? `  ${label}` : '').padEnd(indent)}${line}`.trimEnd()),
  );
  return [title, ...body].map((line) => line.replace(/\p{Cc}/gu, '\uFFFD'));
}

export function sumText(terms: readonly Pattern[], names: readonly string[]): string {
  return terms.map((term) => productText(term, names)).join(' + ') || '0';
}

export function setText(names: readonly string[]): string {
  return `{${names.join(', ')}}`;
}
