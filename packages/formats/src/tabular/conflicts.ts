import { intersectPatterns, type Pattern, patternBits, type Slice, sliceName, splitColumns } from '#ir';
import type { Witness } from '../text/witness.js';

/** A cube and what it demands. A `-` among the outputs demands nothing. */
export interface Demand {
  readonly inputs: Pattern;
  readonly outputs: Pattern;
}

export interface Conflict {
  /** The indices of two rows, the earlier first. */
  readonly rows: readonly [number, number];
  /** An input that hits both. */
  readonly point: Pattern;
}

/** Below this many pairs, trying each is quicker than splitting. */
const FEW_PAIRS = 64;

/**
 * Finds two rows that overlap and disagree. Two sets of rows are split on one column after another, and only parts
 * that can still meet and still disagree are paired, so a table of minterms takes linear time and no table takes more
 * than quadratic. `canMeet` has the last word on two rows whose patterns only approximate them.
 */
export function findConflict(
  rows: readonly Demand[],
  canMeet: (first: number, second: number) => boolean = () => true,
): Conflict | undefined {
  if (rows.length < 2) return undefined;
  const demands = rows.map(({ outputs }) => patternBits(outputs));
  const ones = demands.map(({ value }) => value);
  const zeros = demands.map(({ mask, value }) => mask ^ value);
  const union = (set: number[], bits: bigint[]): bigint => set.reduce((all, row) => all | bits[row], 0n);
  const split = (set: number[], column: number): number[][] => {
    const parts: number[][] = [[], [], []];
    for (const row of set) parts['01-'.indexOf(rows[row].inputs[column])].push(row);
    return parts;
  };
  const meet = (first: Pattern, second: Pattern, from: number): boolean => {
    for (let column = from; column < first.length; column++) {
      if (first[column] !== second[column] && first[column] !== '-' && second[column] !== '-') return false;
    }
    return true;
  };

  // A task looks for a 1 in a row on the left against a 0 in a row on the right.
  const all = rows.map((_, row) => row);
  const tasks = [{ left: all, right: all, column: 0 }];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { column } = task;
    const contested = union(task.left, ones) & union(task.right, zeros);
    if (contested === 0n) continue;
    const left = task.left.filter((row) => ones[row] & contested);
    const right = task.right.filter((row) => zeros[row] & contested);
    if (left.length * right.length > FEW_PAIRS && column < rows[0].inputs.length) {
      const [left0, left1, leftFree] = split(left, column);
      const [right0, right1, rightFree] = split(right, column);
      tasks.push(
        { left: leftFree, right, column: column + 1 },
        { left: left1, right: right1.concat(rightFree), column: column + 1 },
        { left: left0, right: right0.concat(rightFree), column: column + 1 },
      );
      continue;
    }
    for (const one of left) {
      const zero = right.find(
        (row) => meet(rows[one].inputs, rows[row].inputs, column) && ones[one] & zeros[row] && canMeet(one, row),
      );
      if (zero === undefined) continue;
      const shared = intersectPatterns(rows[one].inputs, rows[zero].inputs) ?? '';
      return { rows: [Math.min(one, zero), Math.max(one, zero)], point: shared.replace(/-/g, '0') };
    }
  }
  return undefined;
}

/** A point of a table's columns, slice by slice. */
export function pointWitness(slices: readonly Slice[], point: Pattern): Witness {
  return splitColumns(point, slices).map((digits, at) => [
    sliceName(slices[at]),
    digits.length > 1 ? `0b${digits}` : digits,
  ]);
}
