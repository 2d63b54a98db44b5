import type { Diagnostic, Source, Span } from '#ir';
import { checkLimit } from '../limits.js';
import { errorAt, noteAt, quote } from '../text/messages.js';
import { spanOfAll, spanOver, startOf, type Word } from '../text/words.js';
import { recordsOf } from './records.js';

export interface Cell extends Word {
  /** Its row ends before it. */
  readonly isAbsent?: boolean;
}

export interface Column {
  /** The heading as written. */
  readonly heading: Word;
  /** The heading without its range. */
  readonly name: string;
  readonly range?: { readonly low: number; readonly width: number };
  /** One for each row. */
  readonly cells: readonly Cell[];
  /** Whether an empty or `|` column stands between this one and the one before. */
  readonly isAfterGap: boolean;
}

export interface Sheet {
  readonly columns: readonly Column[];
  readonly header: Span;
  readonly rows: readonly Span[];
  readonly warnings: Diagnostic[];
}

const GAP = /^(\|*|=>|->)$/;
const RANGE = /^(.*\S)\s*\[(\d+)(?::|\.\.)(\d+)\]$/;
const VALUE = /^(=?["'])?(-?\d+([.,]0+)?|[01x?-]+|d|0[bx][\da-fx_-]+|\d[\da-f]+|true|false)"?$/i;
const LETTERS = /^(x+|d|\d+[a-f]+)$/i;

export function filled(record: readonly Word[]): string[] {
  return record.map(({ text }) => text).filter((text) => !GAP.test(text));
}

/** `x`, `d` and `1A` are values, but also good names, so a row of data has a plainer value too or has nothing else. */
function isData(record: readonly Word[]): boolean {
  const cells = filled(record);
  const values = cells.filter((text) => VALUE.test(text));
  if (values.length === cells.length && new Set(values).size < values.length) return true;
  return 2 * values.length >= cells.length && values.some((text) => !LETTERS.test(text));
}

/** The header is the line above the first row of data. What stands above the header is a title. */
function findHeader(source: Source, records: readonly Word[][]): number {
  const isFullRow = (at: number): boolean => filled(records[at]).length >= filled(records[records.length - 1]).length;
  const header = records.findIndex(
    (record, at) => at + 1 < records.length && !isData(record) && isData(records[at + 1]) && isFullRow(at),
  );
  const first = header < 0 ? records.findIndex(isData) : header + 1;
  if (first < 0) throw errorAt(startOf(source), 'empty', 'the table has no rows of values');
  const stray = records
    .slice(0, first)
    .find((record, at) => isFullRow(at) && filled(record).every((text) => VALUE.test(text)) && isData(record));
  if (first === 0 || stray) {
    const help = 'name the columns in a line above the rows, as in `a,b,,y`';
    throw errorAt(spanOfAll(stray ?? records[0]), 'no-header', 'the table has no header', help);
  }
  return first - 1;
}

function rangeOf(heading: Word): Pick<Column, 'name' | 'range'> {
  const [, name, high, low] = RANGE.exec(heading.text) ?? [];
  if (name === undefined) return { name: heading.text };
  checkLimit('width', Number(high) + 1, heading);
  if (Number(high) < Number(low)) {
    throw errorAt(
      heading,
      'bad-range',
      `${quote(heading.text)} has no bits`,
      'the highest index comes first, as in `[7:0]`',
    );
  }
  return { name, range: { low: Number(low), width: Number(high) - Number(low) + 1 } };
}

/** Logisim spreads a bus over one column for each bit, and names only the first. */
function joinBits(bits: readonly (readonly Word[])[]): Word[] {
  return bits[0].map((first, row) => {
    const cells = bits.map((column) => column[row]);
    const odd = cells.find(({ text }) => !/^[01xd?-]$/i.test(text));
    if (odd) throw errorAt(odd, 'bad-cell', 'this cell is one bit of a bus, so it holds 0, 1 or `-`');
    const digits = cells.map(({ text }) => text.replace(/[^01]/, '-')).join('');
    return { ...spanOver(first, cells[cells.length - 1]), text: `0b${digits}` };
  });
}

/** Finds the table in a sheet: its header, its named columns and the gaps between them. */
export function readSheet(source: Source, headerOf: typeof findHeader = findHeader): Sheet {
  const { records: lines, comments } = recordsOf(source);
  const records = lines.filter((record) => filled(record).length > 0);
  const top = headerOf(source, records);
  const [headings, ...rows] = records.slice(top);
  const count = records.slice(top).reduce((most, { length }) => Math.max(most, length), 0);
  checkLimit('words', count * rows.length, headings[0]);
  const cellAt = (record: readonly Word[], column: number): Cell => {
    const last = record[record.length - 1];
    return record[column] ?? { ...last, start: last.end, text: '', isAbsent: true };
  };
  const cellsAt = (column: number): Cell[] => rows.map((record) => cellAt(record, column));
  const firstValue = (column: number): Word | undefined =>
    rows.find((record) => !GAP.test(record[column]?.text ?? ''))?.[column];

  const columns: Column[] = [];
  let isAfterGap = false;
  for (let column = 0; column < count; column++) {
    const heading = cellAt(headings, column);
    if (GAP.test(heading.text)) {
      const stray = firstValue(column);
      if (stray) throw errorAt([stray, heading], 'bad-row', 'this cell stands in a column without a name');
      isAfterGap = columns.length > 0;
      continue;
    }
    const { name, range } = rangeOf(heading);
    const others = headings.slice(column + 1, column + (range?.width ?? 1));
    const isSpread =
      others.length + 1 === range?.width && others.every(({ text }) => text === '') && firstValue(column + 1);
    const bits = [cellsAt(column), ...(isSpread ? others.map(() => cellsAt(++column)) : [])];
    columns.push({ heading, name, range, isAfterGap, cells: bits.length > 1 ? joinBits(bits) : bits[0] });
    isAfterGap = false;
  }
  const title =
    top > 0 ? [noteAt(spanOfAll(records[top - 1]), 'title', 'the text up to here is taken as a title')] : [];
  const skipped = comments
    .filter((record) => record[0].start > headings[0].start && filled(record).length === filled(headings).length)
    .slice(0, 1)
    .map(([first]) => noteAt(first, 'row-as-comment', 'a row that starts with `#` is a comment, and is left out'));
  return { columns, header: spanOfAll(headings), rows: rows.map(spanOfAll), warnings: [...title, ...skipped] };
}
