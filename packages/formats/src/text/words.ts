import type { Source, Span } from '#ir';
import { checkLimit } from '../limits.js';

/** A piece of a source, with its place. */
export interface Word extends Span {
  readonly text: string;
}

/** From the start of one span to the end of another. */
export function spanOver(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function spanOfAll(spans: readonly Span[]): Span {
  return spanOver(spans[0], spans[spans.length - 1]);
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function startOf(source: Source): Span {
  return { source, start: 0, end: 0 };
}

/** The words of each line that has any. A word that starts with `#` begins a comment. */
export function* wordsByLine(source: Source, word: RegExp): Generator<Word[], void> {
  const scanner = new RegExp(`\\n|#[^\\n]*|${word.source}`, 'g');
  let line: Word[] = [];
  let count = 0;
  for (let found = scanner.exec(source.text); found; found = scanner.exec(source.text)) {
    const [text] = found;
    if (text === '\n') {
      if (line.length > 0) yield line;
      line = [];
    } else if (text[0] !== '#') {
      line.push({ source, start: found.index, end: scanner.lastIndex, text });
      checkLimit('words', ++count, line[0]);
    }
  }
  if (line.length > 0) yield line;
}
