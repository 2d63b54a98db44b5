import { type DataTable, type Design, type Diagnostic, type Expression, expression, type Slice } from '#ir';

export interface Reading {
  readonly design: Design;
  /** Warnings and notes. */
  readonly warnings: readonly Diagnostic[];
  /** The design's rows before their values were coded, if it was read from a table of data. */
  readonly data?: DataTable;
}

/** The value of some slices side by side, the first highest. */
export function readSlices(slices: readonly Slice[]): Expression {
  if (slices.length === 1) return expression.read(slices[0]);
  return expression.concatenate(slices.map((slice) => ({ value: expression.read(slice), width: slice.width })));
}
