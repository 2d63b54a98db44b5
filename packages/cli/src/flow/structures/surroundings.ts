import {
  type Aig,
  columnNames,
  columnsOf,
  DiagnosticError,
  indices,
  isFamily,
  type Literal,
  type Logic,
  patternLiteral,
  sliceName,
  totalWidth,
  TRUE,
  unlessOverflow,
} from '#ir';
import type { Context } from '../context.js';
import type { Subject } from '../machine/subject.js';
import type { Wire } from '../netlist-parts.js';
import type { Assembly } from './assembly.js';

/** Runs a step that works on decision diagrams, or that gives up on a table that is too large. */
export function orTooLarge<Result>({ settings }: Context, compute: () => Result | undefined): Result {
  const result = unlessOverflow(compute);
  if (result !== undefined) return result;
  throw new DiagnosticError(
    'too-large',
    `the machine's guards combine in too many ways for --structure ${settings.structure}`,
  );
}

/** An FPGA target has nothing but its LUTs and D flip-flops, so a ROM or a set/clear flip-flop is built from those. */
export function isForFpga({ settings: { target } }: Context): boolean {
  return target !== undefined && isFamily(target);
}

export function whole(aig: Aig, values: readonly Literal[]): Logic {
  return { aig, values, cares: values.map(() => TRUE) };
}

/** The machine's inputs, from the design's inputs and registers. */
export function addConditions(assembly: Assembly, { elaboration, conditions }: Subject): Promise<Wire[]> {
  const { aig, sources } = elaboration;
  const wires = assembly.inputWires().slice(0, sources);
  const padded = aig.inputs.map((_, at) => wires[at] ?? 0);
  return assembly.add('The conditions that the machine tests', whole(aig, conditions), padded);
}

/** What to call each of the machine's inputs in a comment. */
export function conditionNames({ elaboration: { aig, design }, conditions }: Subject): string[] {
  const names = columnNames([...design.inputs, ...design.registers.map(({ signal }) => signal)]);
  return conditions.map((literal) => (aig.isAnd(literal >> 1) ? '(comparison)' : names[aig.inputIndex(literal >> 1)]));
}

/** What to call each of the machine's outputs in a comment. */
export function lineNames({ elaboration: { controller } }: Subject): string[] {
  const names = columnsOf(controller?.chart.outputs ?? []).map((bit) => sliceName(bit));
  return (controller?.lines ?? []).map((_, line) => names[line] ?? `(data path ${line - names.length + 1})`);
}

/** Some columns of the design's outputs and its registers' next values, from the machine's outputs. */
export function addDataPath(
  { design, settings }: Context,
  assembly: Assembly,
  { elaboration, reachable }: Subject,
  lines: readonly Wire[],
  columns: readonly number[] = indices(elaboration.values.length),
): Promise<Wire[]> {
  const { aig, sources, values, cares, assumed } = elaboration;
  const registers = aig.inputs.slice(totalWidth(design.inputs), sources);
  const isReached = reachable ? aig.any(reachable.map((pattern) => patternLiteral(aig, pattern, registers))) : TRUE;
  // The assumptions read the inputs, from which no path may lead to a Moore output.
  const possible = aig.and(isReached, settings.style === 'moore' ? TRUE : assumed);
  const logic = {
    aig,
    values: columns.map((at) => values[at]),
    cares: columns.map((at) => aig.and(cares[at], possible)),
  };
  return assembly.add('The logic around the machine', logic, [...assembly.inputWires().slice(0, sources), ...lines]);
}
