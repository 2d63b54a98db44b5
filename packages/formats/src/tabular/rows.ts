import { Bdd, type Edge, type Pattern, patternEdge, type Slice, type Span, unlessOverflow } from '#ir';
import { errorAt } from '../text/messages.js';
import { errorWhen } from '../text/witness.js';
import { type Demand, findConflict, pointWitness } from './conflicts.js';

/** A row of a truth table, in which a `-` among the outputs leaves that output free. */
export interface PlacedRow extends Demand {
  readonly span: Span;
}

const GAP_NODE_LIMIT = 8_000_000;

/** Refuses rows that overlap and differ, even if only in what they leave free. */
export function checkRowsAgree(rows: readonly PlacedRow[], inputs: readonly Slice[], help?: string): void {
  const conflict = findConflict(
    rows.map(({ inputs, outputs }) => ({ inputs, outputs: outputs + outputs.replace(/1/g, '0').replace(/-/g, '1') })),
  );
  if (!conflict) return;
  const spans = conflict.rows.map((row) => rows[row].span).reverse();
  throw errorWhen(
    spans,
    'contradictory-rows',
    'two rows give different outputs',
    pointWitness(inputs, conflict.point),
    help,
  );
}

/** The lowest input that no row has, if there is one. */
export function findGap(rows: readonly Demand[], width: number, table: Span): Pattern | undefined {
  const bdd = new Bdd(GAP_NODE_LIMIT);
  const union = (from: number, to: number): Edge => {
    if (to - from > 1) return bdd.or(union(from, (from + to) >> 1), union((from + to) >> 1, to));
    return to === from ? 0 : patternEdge(bdd, rows[from].inputs);
  };
  const covered = unlessOverflow(() => union(0, rows.length));
  if (covered === undefined) {
    const help = 'say what holds for the rest: with an `else` row, or for a CSV file with `--missing-rows`';
    throw errorAt(table, 'too-complex', 'cannot tell whether this table has a row for every input', help);
  }
  const ones = bdd.firstPoint(covered ^ 1);
  return ones && Array.from({ length: width }, (_, level) => Number(ones.includes(level))).join('');
}
