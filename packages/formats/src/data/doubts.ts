import { type Diagnostic, MISSING_VALUE } from '#ir';
import type { Sheet } from '../csv/sheet.js';
import { quote, warningAt } from '../text/messages.js';
import type { Word } from '../text/words.js';
import { type DataColumn, quantitiesOf } from './columns.js';

/** A number, with any marks between its digits. */
const NUMERAL = /^[+-]?[\d.,' ]*\d$/;

/** The first cell of each value of a column. */
function firstCells({ cells, attributes: [coded] }: DataColumn): Word[] {
  const first: Word[] = [];
  coded.cells.forEach((value, row) => value !== MISSING_VALUE && (first[value] ??= cells[row]));
  return first;
}

function wordsAmongNumbers(column: DataColumn): Diagnostic[] {
  const [{ values }] = column.attributes;
  if (quantitiesOf(values) || 2 * values.filter((text) => NUMERAL.test(text)).length <= values.length) return [];
  const cells = firstCells(column);
  const odd =
    cells.find(({ text }) => !NUMERAL.test(text)) ?? cells.find(({ text }) => !/^[+-]?\d*(\.\d+)?$/.test(text));
  if (!odd) return [];
  const message = `${quote(column.name)} is coded as words, not in the order of numbers, because of ${quote(odd.text)}`;
  const help = 'write numbers without units or marks for thousands, and `?` for a missing value';
  return [warningAt(odd, 'words-among-numbers', message, help)];
}

function similarValues(column: DataColumn): Diagnostic[] {
  const [{ values }] = column.attributes;
  const keys = quantitiesOf(values) ?? values.map((text) => text.toLowerCase().replace(/\s+/g, ' ').replace(/\.$/, ''));
  const seen = new Map<string | number, string>();
  for (const [value, key] of keys.entries()) {
    const other = seen.get(key);
    seen.set(key, values[value]);
    if (other === undefined) continue;
    const message = `${quote(other)} and ${quote(values[value])} are two different values of ${quote(column.name)}`;
    return [warningAt(firstCells(column)[value], 'similar-values', message, 'if they are one, write them alike')];
  }
  return [];
}

function headerLikeRow({ header }: Sheet, columns: readonly DataColumn[]): Diagnostic[] {
  const isValue = ({ heading, cells }: DataColumn): boolean =>
    NUMERAL.test(heading.text) || cells.some(({ text }) => text === heading.text);
  if (!columns.every(isValue)) return [];
  const message = 'this line is taken as the header, but each of its names is a number or also a value of its column';
  return [warningAt(header, 'doubtful-header', message, 'name the columns once, in a line above the rows')];
}

function incompleteRow(
  { rows }: Sheet,
  columns: readonly DataColumn[],
  decisions: readonly DataColumn[],
): Diagnostic[] {
  const last = columns[columns.length - 1];
  const row = rows.find((_, at) => last.cells[at].isAbsent || decisions.every(({ cells }) => cells[at].text === ''));
  if (!row) return [];
  const message = 'this row ends early or has no decision, and is read as an example with missing values';
  return [warningAt(row, 'incomplete-row', message, 'remove it if it is a total or a remark, or else write `?`')];
}

/** Almost any text is a table of data, so what is probably a slip in one can only be warned of. */
export function doubtsAbout(
  sheet: Sheet,
  conditions: readonly DataColumn[],
  decisions: readonly DataColumn[],
): Diagnostic[] {
  const columns = [...conditions, ...decisions].sort((left, right) => left.heading.start - right.heading.start);
  return [
    ...headerLikeRow(sheet, columns),
    ...incompleteRow(sheet, columns, decisions),
    ...columns
      .filter(({ isNamed }) => isNamed)
      .flatMap((column) => [...wordsAmongNumbers(column), ...similarValues(column)]),
  ];
}
