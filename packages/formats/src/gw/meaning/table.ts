import { counted, type Pattern, type Table, totalWidth } from '#ir';
import { checkLimit } from '../../limits.js';
import { rangePatterns } from '../../tabular/ranges.js';
import { checkRowsAgree, type PlacedRow } from '../../tabular/rows.js';
import { errorAt } from '../../text/messages.js';
import { spanOver } from '../../text/words.js';
import type { Cell, RowSyntax, TableSyntax, Term } from '../syntax/tree.js';
import { type Placed, targetsOf } from './assignments.js';
import type { Declarations } from './declarations.js';
import type { Scope } from './scope.js';
import { checkFit, constantOf, notNegative, patternOf, shown } from './value.js';

export interface WrittenTable extends Placed<Table> {
  /** Without an `else` row, the rows have to cover every input that can occur. */
  readonly hasElse: boolean;
}

interface Column extends Placed<object> {
  readonly width: number;
}

function inputPatterns(scope: Scope, cell: Cell, column: Column): Pattern[] {
  const bound = (term: Term): bigint => {
    const value = scope.value(term);
    notNegative(value, 'the input');
    checkFit(value, column.width, column);
    return constantOf(value);
  };
  return cell.flatMap(({ from, to }) => {
    if (!to) {
      const value = scope.value(from);
      if (!value.free) notNegative(value, 'the input');
      return patternOf(value, column.width, column);
    }
    const range = { span: spanOver(from.span, to.span) };
    if (bound(from) > bound(to))
      throw errorAt(range.span, 'bad-range', `${shown(range)} is empty`, 'the lower end comes first');
    checkLimit('cells', 2 * cell.length * column.width ** 2, range.span);
    return rangePatterns(bound(from), bound(to), column.width);
  });
}

function checkCount(row: RowSyntax, cells: readonly Cell[], columns: readonly Column[], side: string): void {
  if (cells.length === columns.length) return;
  const message = `this row has ${counted(cells.length, `${side} cell`)}, but the table has ${counted(columns.length, `${side} column`)}`;
  throw errorAt([row.span, spanOver(columns[0].span, columns[columns.length - 1].span)], 'bad-row', message);
}

function outputPattern(scope: Scope, row: RowSyntax, columns: readonly Column[]): Pattern {
  const terms = row.outputs.map(([{ from, to }, ...others]) => {
    if (to ?? others.length > 0) throw errorAt(from.span, 'bad-row', 'an output cell holds one value');
    return from;
  });
  if (terms.length === 1 && terms[0].kind === 'unspecified') return '-'.repeat(totalWidth(columns));
  checkCount(row, row.outputs, columns, 'output');
  return terms.map((term, at) => patternOf(scope.value(term), columns[at].width, columns[at])).join('');
}

export function tableOf(declarations: Declarations, syntax: TableSyntax): WrittenTable {
  const { scope } = declarations;
  const columnOf = (term: Term): Column => ({ span: term.span, width: totalWidth(scope.slices(term)) });
  const inputs = syntax.inputs.flatMap((term) => scope.slices(term));
  const outputs = syntax.outputs.flatMap((term) => targetsOf(declarations, term, false));
  const [inputColumns, outputColumns] = [syntax.inputs.map(columnOf), syntax.outputs.map(columnOf)];
  const [inputWidth, outputWidth] = [totalWidth(inputs), totalWidth(outputs)];
  checkLimit('width', Math.max(inputWidth, outputWidth), syntax.span);

  const rows: PlacedRow[] = [];
  let otherwise: Placed<{ outputs: Pattern }> | undefined;
  for (const row of syntax.rows) {
    const { span } = row;
    const outputs = outputPattern(scope, row, outputColumns);
    if (!row.inputs) {
      if (otherwise) throw errorAt([span, otherwise.span], 'duplicate-else', 'the table has two `else` rows');
      otherwise = { outputs, span };
      continue;
    }
    checkCount(row, row.inputs, inputColumns, 'input');
    let cubes = [''];
    row.inputs.forEach((cell, at) => {
      const patterns = inputPatterns(scope, cell, inputColumns[at]);
      const count = rows.length + cubes.length * patterns.length;
      checkLimit('rows', count, span);
      checkLimit('cells', count * (inputWidth + outputWidth), span);
      cubes = cubes.flatMap((cube) => patterns.map((pattern) => cube + pattern));
    });
    for (const cube of cubes) rows.push({ inputs: cube, outputs, span });
  }
  checkRowsAgree(rows, inputs, 'no row has priority: make the rows exclusive, or use `else`');
  return {
    kind: 'table',
    inputs,
    outputs,
    rows: rows.map(({ inputs, outputs }) => ({ inputs, outputs })),
    otherwise: otherwise?.outputs ?? '0'.repeat(outputWidth),
    hasElse: otherwise !== undefined,
    span: syntax.span,
  };
}
