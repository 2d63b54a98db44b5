import { binaryDigits, indices, type PartialFunction, type Pattern } from '#ir';
import { patternsOf } from '../cubes/pattern.js';

/** One stage of a calculation by hand. */
export interface Step {
  readonly title: string;
  /** A table, or lines of one cell each. */
  readonly rows: readonly (readonly string[])[];
}

/** A function of one output, row by row, and the steps taken on it so far. */
export interface Worksheet {
  readonly fn: PartialFunction;
  readonly inputNames: readonly string[];
  /** The inputs of each row, the first input highest. */
  readonly points: readonly Pattern[];
  /** For each row `1`, `0` or `-`. */
  readonly values: readonly string[];
  /** How a cube is written as a term. */
  readonly term: (cube: Pattern) => string;
  readonly steps: Step[];
}

/** The numbers of the rows that a cube holds, rising. */
export function rowsOf(cube: Pattern): number[] {
  return [...cube].reduce(
    (rows, mark) => rows.flatMap((row) => (mark === '-' ? [2 * row, 2 * row + 1] : [2 * row + Number(mark)])),
    [0],
  );
}

export function rowsWith({ values }: Worksheet, marks: string): number[] {
  return indices(values.length).filter((row) => marks.includes(values[row]));
}

export function newWorksheet(fn: PartialFunction, inputNames: readonly string[], term: Worksheet['term']): Worksheet {
  const points = indices(2 ** fn.on.inputs).map((row) => binaryDigits(BigInt(row), fn.on.inputs));
  const values = points.map((): string => (fn.off ? '-' : '0'));
  [fn.off, fn.on, fn.dontCare].forEach((cover, set) => {
    for (const row of patternsOf(cover).flatMap(rowsOf)) values[row] = '01-'[set];
  });
  return { fn, inputNames, points, values, term, steps: [] };
}
