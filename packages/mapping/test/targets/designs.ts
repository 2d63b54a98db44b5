import {
  addWords,
  Aig,
  type CellLibrary,
  compareWords,
  indices,
  type Literal,
  type Logic,
  type Netlist,
  patternLiteral,
  Random,
  simulateNetlist,
  TRUE,
  TruthTable,
  VARIABLE_MASKS,
} from '#ir';
import { expect } from 'vitest';
import { mapLogic, type MapOptions, type Mapping } from '#mapping';

/** A design whose outputs all matter. */
export function logicOf(inputs: number, build: (aig: Aig, inputs: Literal[]) => readonly Literal[]): Logic {
  const aig = new Aig(inputs);
  const values = build(aig, aig.inputs);
  return { aig, values, cares: values.map(() => TRUE) };
}

/** One column of `0`, `1` and `-` for each output, row 0 first. The first input is the highest bit of the row. */
export function logicOfColumns(columns: readonly string[]): Logic {
  const inputs = Math.log2(columns[0].length);
  const aig = new Aig(inputs);
  const rowsWith = (column: string, digit: string): Literal =>
    aig.any(
      [...column].flatMap((value, row) =>
        value === digit ? [patternLiteral(aig, row.toString(2).padStart(inputs, '0'), aig.inputs)] : [],
      ),
    );
  return {
    aig,
    values: columns.map((column) => rowsWith(column, '1')),
    cares: columns.map((column) => rowsWith(column, '-') ^ 1),
  };
}

/** For each output the rows where it is 1. */
export function logicOfOnes(
  inputs: number,
  outputs: readonly (readonly number[])[],
  free: readonly number[] = [],
): Logic {
  const digit = (ones: readonly number[], row: number): string =>
    free.includes(row) ? '-' : ones.includes(row) ? '1' : '0';
  return logicOfColumns(
    outputs.map((ones) =>
      indices(2 ** inputs)
        .map((row) => digit(ones, row))
        .join(''),
    ),
  );
}

/** For each output a sum of products of the inputs `a`, `b` and so on, such as `ab' + c`. */
export function logicOfSums(inputs: number, ...sums: string[]): Logic {
  return logicOf(inputs, (aig, literals) => {
    const literal = (text: string): Literal => literals[text.charCodeAt(0) - 'a'.charCodeAt(0)] ^ (text.length - 1);
    return sums.map((sum) =>
      aig.any(sum.split('+').map((product) => aig.all(product.match(/[a-z]'?/g)!.map(literal)))),
    );
  });
}

export function randomLogic(seed: number, inputs: number, outputs: number, digits: string = '00011-'): Logic {
  const random = new Random(seed);
  return logicOfColumns(
    indices(outputs).map(() =>
      indices(2 ** inputs)
        .map(() => digits[random.below(digits.length)])
        .join(''),
    ),
  );
}

export const majority = (): Logic => logicOfSums(3, 'ab + ac + bc');
export const fullAdder = (): Logic =>
  logicOfOnes(3, [
    [1, 2, 4, 7],
    [3, 5, 6, 7],
  ]);

export function comparator(width: number): Logic {
  return logicOf(2 * width, (aig, inputs) => {
    const { less, equal } = compareWords(aig, inputs.slice(0, width), inputs.slice(width));
    return [aig.or(less, equal) ^ 1, equal, less];
  });
}

/** The next value of a counter, whose last input enables it. */
export function counter(width: number): Logic {
  return logicOf(width + 1, (aig, inputs) =>
    addWords(aig, inputs.slice(0, width), [inputs[width], ...indices(width - 1).fill(0)]).toReversed(),
  );
}

/** Cells from their areas and columns, row 0 first. */
export function libraryOf(cells: Record<string, readonly [area: number, column: string]>): CellLibrary {
  return {
    name: 'cells.genlib',
    cells: Object.entries(cells).map(([name, [area, column]]) => ({ name, area, table: TruthTable.parse(column) })),
  };
}

/** Compares on all rows of a narrow design. A wide one gets random rows with long runs of equal bits, and equal halves. */
export function expectImplements(netlist: Netlist, { aig, values, cares }: Logic): void {
  const count = aig.inputs.length;
  const random = new Random(7);
  const sparse = (): number => random.word() & random.word() & random.word() & random.word();
  for (let word = 0; word < (count <= 12 ? Math.ceil(2 ** count / 32) : 60); word++) {
    const shared = indices(count >> 1).map(() => (word % 2 ? random.word() : -1));
    const inputs = indices(count).map((input) =>
      count <= 12 ? (VARIABLE_MASKS[input] ?? -((word >> (input - 5)) & 1)) : shared[input % shared.length] ^ sparse(),
    );
    const [wanted, matters] = [values, cares].map((roots) => aig.simulate(roots, inputs));
    const wrong = simulateNetlist(netlist, inputs).map((found, output) => (found ^ wanted[output]) & matters[output]);
    expect(wrong).toEqual(values.map(() => 0));
  }
}

/** Maps a design, at fast effort unless told otherwise, and checks the result against it. */
export async function mapped(logic: Logic, options: MapOptions): Promise<Mapping> {
  const mapping = await mapLogic(logic, { effort: 'fast', ...options });
  expectImplements(mapping.netlist, logic);
  return mapping;
}

export function adder(width: number): Logic {
  return logicOf(2 * width, (aig, inputs) =>
    addWords(aig, [...inputs.slice(0, width), 0], [...inputs.slice(width), 0]).toReversed(),
  );
}
