import {
  type Cover,
  type Diagnostic,
  indices,
  type MultiValuedShape,
  type PartialFunction,
  type Pattern,
  type Slice,
  type Source,
  tableFunction,
  wholeSignal,
} from '#ir';
import { findConflict } from '../tabular/conflicts.js';
import { errorAt } from '../text/messages.js';
import { applyType } from './read.js';
import { type PlaRow, scanPla } from './scan.js';
import { type PlaLabels, plaText } from './write.js';

/** Each multi-valued input's share of the columns of a cube. */
function valueFields(pattern: string, { binaryInputs, sizes }: MultiValuedShape): string[] {
  let column = binaryInputs;
  return sizes.map((size) => pattern.slice(column, (column += size)));
}

export interface MultiValuedPla {
  readonly shape: MultiValuedShape;
  readonly fn: PartialFunction;
  /** The names of the binary inputs and of the outputs, where the file has them. */
  readonly labels: PlaLabels;
  readonly warnings: Diagnostic[];
}

/** The smallest cube around the numbers of the values that a field takes in. */
function enclosingCube(field: string): Pattern {
  const values = indices(field.length).filter((value) => field[value] === '1');
  const [some, all] = [
    values.reduce((bits, value) => bits | value, 0),
    values.reduce((bits, value) => bits & value, -1),
  ];
  return indices(32 - Math.clz32(field.length - 1))
    .map((bit) => ((some ^ all) & (1 << bit) ? '-' : (some >> bit) & 1))
    .join('');
}

function checkConflicts(rows: readonly PlaRow[], shape: MultiValuedShape): void {
  const fields = rows.map(({ inputs }) => valueFields(inputs, shape));
  const masks = fields.map((own) => own.map((field) => BigInt(`0b${field}`)));
  const conflict = findConflict(
    rows.map(({ inputs, outputs }, row) => ({
      inputs: inputs.slice(0, shape.binaryInputs) + fields[row].map(enclosingCube).join(''),
      outputs: outputs.replace(/~/g, '-'),
    })),
    (first, second) => masks[first].every((values, input) => values & masks[second][input]),
  );
  if (!conflict) return;
  const [earlier, later] = conflict.rows.map((row) => rows[row].span);
  throw errorAt([later, earlier], 'conflicting-rows', 'these rows make an output both 1 and 0');
}

/** Reads a PLA that has multi-valued inputs. Undefined for any other. */
export function readMultiValuedPla(source: Source): MultiValuedPla | undefined {
  if (!/^[ \t]*\.mv\s/im.test(source.text)) return undefined;
  const pla = scanPla(source);
  const { binaryInputs, sizes, directives, warnings } = pla;
  if (sizes.length === 0) return undefined;
  const type = directives.get('.type');
  if (type && pla.type === 'esop')
    throw errorAt(type.span, 'unsupported-directive', 'an exclusive sum must have binary inputs');
  const { rows, otherwise } = applyType(pla);
  const shape = { binaryInputs, sizes };
  if (otherwise.includes('-')) checkConflicts(rows, shape);
  const slices = (width: number): Slice[] => [wholeSignal({ name: '', width })];
  const fn = tableFunction({
    kind: 'table',
    inputs: slices(sizes.reduce((sum, size) => sum + size, binaryInputs)),
    outputs: slices(pla.outputs),
    rows: rows.map(({ inputs, outputs }) => ({
      inputs: inputs.slice(0, binaryInputs) + inputs.slice(binaryInputs).replace(/1/g, '-'),
      outputs,
    })),
    otherwise,
  });
  const names = (keyword: string, count: number): readonly string[] | undefined => {
    const values = directives.get(keyword)?.values;
    return values?.length === count ? values : undefined;
  };
  return {
    shape,
    fn,
    labels: { inputNames: names('.ilb', binaryInputs), outputNames: names('.ob', pla.outputs) },
    warnings,
  };
}

/** The cubes with a 1 for each value that they take in, value 0 leftmost. */
export function multiValuedRows(cover: Cover, shape: MultiValuedShape): string[] {
  return indices(cover.size).map((cube) => {
    const pattern = cover.inputPattern(cube);
    const fields = valueFields(pattern, shape).map((field) => field.replace(/-/g, '1'));
    return [pattern.slice(0, shape.binaryInputs), ...fields, cover.outputPattern(cube)].join(' ').trimStart();
  });
}

export function writeMultiValuedPla(cover: Cover, shape: MultiValuedShape, labels: PlaLabels): string {
  const { binaryInputs, sizes } = shape;
  const header = ['.mv', binaryInputs + sizes.length + 1, binaryInputs, ...sizes, cover.outputs].join(' ');
  return plaText([header], multiValuedRows(cover, shape), labels);
}
