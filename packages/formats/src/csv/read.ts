import {
  counted,
  designOf,
  DiagnosticError,
  type Pattern,
  type Signal,
  type Source,
  totalWidth,
  wholeSignal,
} from '#ir';
import { checkLimit } from '../limits.js';
import type { Reading } from '../reading.js';
import { checkDistinct, gatherBuses, signalsOf } from '../tabular/buses.js';
import { pointWitness } from '../tabular/conflicts.js';
import { checkRowsAgree, findGap } from '../tabular/rows.js';
import { errorAt, noteAt, quote, warningAt } from '../text/messages.js';
import { errorWhen } from '../text/witness.js';
import { type Column, readSheet, type Sheet } from './sheet.js';
import { columnPatterns, radixesOf, unknownColumn } from './values.js';

export interface CsvOptions {
  /** The names of a table's output columns. */
  readonly outputs?: readonly string[];
  /** How to read numbers without a prefix: `bin`, `dec` or `hex`, for all columns or, as in `seg=hex`, for one. */
  readonly radix?: readonly string[];
  /** The outputs where a table has no row: `free`, `0` or `1`. */
  readonly missingRows?: string;
}

interface ReadColumn extends Column {
  readonly patterns: readonly Pattern[];
}

const MISSING_ROWS = new Map([
  ['free', '-'],
  ['0', '0'],
  ['1', '1'],
]);

/** The mark that an output has where a table has no row. */
export function missingRowsOf(setting: string): string {
  const mark = MISSING_ROWS.get(setting);
  if (mark) return mark;
  throw new DiagnosticError('bad-option', `missing rows are \`free\`, \`0\` or \`1\`, not ${quote(setting)}`);
}

/** Whether each column is an output. Two columns of one name are refused. */
export function findOutputs({ columns, header, warnings }: Sheet, names: readonly string[] = []): boolean[] {
  checkDistinct(columns.map(({ heading, name }) => ({ ...heading, text: name })));
  if (names.length > 0) {
    const isNamed = ({ name, heading }: Column, wanted: string): boolean =>
      [name, heading.text, name.replace(/\[\d+\]$/, '')].includes(wanted);
    const unknown = names.find((wanted) => !columns.some((column) => isNamed(column, wanted)));
    if (unknown !== undefined)
      throw unknownColumn(
        unknown,
        columns.map(({ name }) => name),
      );
    return columns.map((column) => names.some((wanted) => isNamed(column, wanted)));
  }
  const help = 'put one empty or `|` column between inputs and outputs, or name the outputs with `--outputs`';
  const gaps = columns.filter(({ isAfterGap }) => isAfterGap);
  if (gaps.length > 1)
    throw errorAt(header, 'ambiguous-outputs', 'more than one gap could split inputs from outputs', help);
  if (columns.length < 2) throw errorAt(header, 'no-outputs', 'a table needs an input column and an output column');
  const last = columns[columns.length - 1];
  if (gaps.length === 0)
    warnings.push(
      noteAt(last.heading, 'last-column', `the last column, ${quote(last.name)}, is taken as the only output`, help),
    );
  const first = columns.indexOf(gaps[0] ?? last);
  return columns.map((_, at) => at >= first);
}

function readColumns({ columns, warnings }: Sheet, options: CsvOptions): ReadColumn[] {
  const radixes = radixesOf(columns, options.radix);
  return columns.map((column, at) => {
    const { heading, name, cells } = column;
    const blank = cells.find(({ text }) => text === '');
    if (blank)
      throw errorAt(
        [blank, heading],
        'bad-row',
        `this row has no value for ${quote(name)}`,
        "write `-` for a don't-care",
      );
    const width = column.range?.width ?? (/\[\d+\]$/.test(name) ? 1 : undefined);
    const patterns = columnPatterns(column, { width, radix: radixes[at] }, warnings);
    const found = patterns[0].length;
    if (column.range || found === 1) return { ...column, patterns };
    const message = `${quote(name)} is taken to have ${counted(found, 'bit')}, as its widest value does`;
    warnings.push(
      warningAt(
        heading,
        'inferred-width',
        message,
        `state the width in the header, as in ${quote(`${name}[${found - 1}:0]`)}`,
      ),
    );
    return { ...column, patterns, range: { low: 0, width: found } };
  });
}

/** A column with a range is a bus, and so are neighbouring columns `a[1]` and `a[0]`. */
export function portsOf(sides: readonly (readonly Column[])[]): Signal[][] {
  const bits = gatherBuses(
    sides.map((side) => side.map(({ name, heading, range }) => (range && name.endsWith(']') ? heading.text : name))),
    true,
  );
  return sides.map((side, group) =>
    signalsOf(
      side.map(({ name, range }, at) =>
        range ? wholeSignal({ name, width: range.width, lowIndex: range.low }) : bits[group][at],
      ),
    ),
  );
}

/** Reads a truth table as spreadsheets and logic simulators save it. */
export function readCsv(source: Source, name: string, options: CsvOptions): Reading {
  const missing = missingRowsOf(options.missingRows ?? '0');
  const sheet = readSheet(source);
  const isOutput = findOutputs(sheet, options.outputs);
  const columns = readColumns(sheet, options);
  const sides = [false, true].map((side) => columns.filter((_, at) => isOutput[at] === side));
  const [inputs, outputs] = portsOf(sides);
  checkLimit('width', Math.max(totalWidth(inputs), totalWidth(outputs)), sheet.header);
  checkLimit('cells', sheet.rows.length * totalWidth([...inputs, ...outputs]), sheet.header);
  const rows = sheet.rows.map((span, row) => {
    const [inputs, outputs] = sides.map((side) => side.map(({ patterns }) => patterns[row]).join(''));
    return { inputs, outputs, span };
  });
  const slices = inputs.map(wholeSignal);
  const help = sheet.warnings.some(({ code }) => code === 'last-column')
    ? 'if there are more outputs than the last column, name them with `--outputs`'
    : undefined;
  checkRowsAgree(rows, slices, help);
  const gap = options.missingRows === undefined ? findGap(rows, totalWidth(inputs), sheet.header) : undefined;
  if (gap !== undefined) {
    const advice = `add the rows, or say what they hold with \`--missing-rows free\`, \`0\` or \`1\`${help ? `; ${help}` : ''}`;
    throw errorWhen([sheet.header], 'missing-rows', 'no row of this table applies', pointWitness(slices, gap), advice);
  }
  const design = designOf({
    name,
    inputs,
    outputs,
    blocks: [
      {
        kind: 'table',
        inputs: slices,
        outputs: outputs.map(wholeSignal),
        rows: rows.map(({ inputs, outputs }) => ({ inputs, outputs })),
        otherwise: missing.repeat(totalWidth(outputs)),
      },
    ],
  });
  return { design, warnings: sheet.warnings };
}
