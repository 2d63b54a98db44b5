import {
  columnsOf,
  conditionsOf,
  expression,
  type Relation,
  type Requirement,
  type Signal,
  type Slice,
  sliceName,
  slicesRead,
  type Span,
} from '#ir';
import { BitOwners } from '../../bit-owners.js';
import { errorAt, quote } from '../../text/messages.js';
import type { Placed } from '../meaning/assignments.js';
import type { Declarations } from '../meaning/declarations.js';
import { blockReads, driversOf, readsOf, type WrittenBlock } from '../meaning/order.js';
import type { Scope } from '../meaning/scope.js';
import type { FileSyntax } from '../syntax/tree.js';
import { type StandIns, toleranceOf } from './tolerance.js';

export interface WrittenRelation {
  readonly relation: Relation;
  /** The equations that drive the open bits with what the circuit gives. */
  readonly equations: readonly WrittenBlock[];
  /** What the requirements and the amounts read. */
  readonly reads: readonly Placed<Slice>[];
}

/** In a requirement, the name of an output means what the circuit gives. */
function withOutputsAsGiven<Result>({ signals }: Scope, standIns: StandIns, read: () => Result): Result {
  const outputs = [...signals].filter(([, { signal }]) => standIns.has(signal));
  for (const [name, declared] of outputs) {
    signals.set(name, { ...declared, signal: standIns.get(declared.signal)?.given ?? declared.signal });
  }
  const result = read();
  for (const [name, declared] of outputs) signals.set(name, declared);
  return result;
}

/** Some bits, and all that their blocks read in turn. */
function reach(blocks: readonly WrittenBlock[], drivers: BitOwners<number>, roots: readonly Slice[]): Slice[] {
  const found = [...roots];
  const seen = new Set<number>();
  for (const slice of found) {
    for (const block of drivers.of(slice).filter((at) => !seen.has(at))) {
      seen.add(block);
      for (const read of blockReads(blocks[block])) found.push(read);
    }
  }
  return found;
}

function checkCombinational({ machines, sequences }: FileSyntax, { registers }: Declarations, span: Span): void {
  if (machines.length + sequences.length + registers.size === 0) return;
  const message = '`require` and `tolerance` are for designs without a register or a machine';
  throw errorAt(span, 'clocked-relation', message, 'make this logic a design of its own, with the state as an input');
}

/** The meaning of a file's `require` and `tolerance` statements, if it has any. `textOf` gives a statement's text. */
export function relationOf(
  file: FileSyntax,
  declarations: Declarations,
  outputs: readonly Signal[],
  blocks: readonly WrittenBlock[],
  textOf: (span: Span) => string,
): WrittenRelation | undefined {
  const [first] = [...file.requirements, ...file.tolerances];
  if (!first) return undefined;
  checkCombinational(file, declarations, first.span);
  const { scope } = declarations;
  const given = outputs.map((signal) => ({ ...signal }));
  const nearest = outputs.map((signal) => ({ ...signal }));
  const standIns = new Map(outputs.map((signal, at) => [signal, { given: given[at], nearest: nearest[at] }]));
  const requirements = withOutputsAsGiven(scope, standIns, () =>
    file.requirements.map((term): Requirement => ({
      condition: scope.condition(term),
      text: `require ${textOf(term.span)}`,
      span: term.span,
    })),
  );
  const tolerances = file.tolerances.map((each) =>
    toleranceOf(scope, standIns, each, `tolerance ${textOf(each.span)}`),
  );

  const drivers = driversOf(blocks);
  const tolerated = new BitOwners<Span>('has two tolerances');
  for (const { targets, span } of tolerances) {
    for (const slice of targets) tolerated.claim(slice, span, span);
    const undriven = columnsOf(targets).find((bit) => drivers.of(bit).length === 0);
    if (!undriven) continue;
    const message = `${quote(sliceName(undriven))} has a tolerance, but no exact value`;
    throw errorAt(span, 'undriven', message, 'give it one with an equation or a table');
  }

  const open = new BitOwners<Span>('is open twice');
  const equations: Extract<WrittenBlock, { kind: 'equation' }>[] = [];
  for (const { condition, span } of requirements) {
    const direct = slicesRead(condition);
    const [approximate] = reach(blocks, drivers, direct).flatMap((slice) => tolerated.of(slice));
    if (approximate) {
      const message =
        'this requirement reads an output with a tolerance through a wire, which sees only its exact value';
      throw errorAt([span, approximate], 'reads-exact-value', message, 'name the output in the requirement itself');
    }
    const roots = direct.map((slice) => ({ ...slice, signal: outputs[given.indexOf(slice.signal)] ?? slice.signal }));
    for (const target of columnsOf(reach(blocks, drivers, roots).filter(({ signal }) => standIns.has(signal)))) {
      if (drivers.of(target).length + open.of(target).length > 0) continue;
      open.claim(target, span, span);
      const value = expression.read({ ...target, signal: given[outputs.indexOf(target.signal)] });
      equations.push({ kind: 'equation', target, value, span });
    }
  }
  for (const term of file.assumptions) {
    const known = scope.warnings.length;
    const [chosen] = reach(blocks, drivers, slicesRead(scope.condition(term))).flatMap((slice) => open.of(slice));
    scope.warnings.length = known;
    if (!chosen) continue;
    const message = 'this assumption reads an output that the compiler chooses, and so could excuse any circuit';
    throw errorAt([term.span, chosen], 'assumes-output', message, 'make it a `require`');
  }

  const relation = { given, nearest, open: equations.map(({ target }) => target), requirements, tolerances };
  return { relation, equations, reads: conditionsOf(relation).flatMap((each) => readsOf(each.condition, each)) };
}
