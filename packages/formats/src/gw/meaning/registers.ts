import { type Assignment, type Expression, expression, type Field, type Register, type Signal, sliceName } from '#ir';
import { BitOwners } from '../../bit-owners.js';
import { errorAt, quote } from '../../text/messages.js';
import type { Placed } from './assignments.js';
import type { Builder } from './builder.js';
import type { Declarations } from './declarations.js';
import { drivenSlices, type Load } from './machine.js';

/** A `next` at the top level, which always applies, or a machine's. */
type Update = Placed<Assignment> & { readonly enable?: Signal };

/** Up to this many loads are tried one after another; more are halved, to keep the expression shallow. */
const LONGEST_LOAD_CHAIN = 16;

/** The next value of a register, in fields within which the same updates apply. */
function nextValue(builder: Builder, signal: Signal, updates: readonly Update[]): Expression {
  const { span } = updates[0];
  const bounds = [...new Set(updates.flatMap(({ target }) => [target.low, target.low + target.width]))];
  bounds.sort((first, second) => second - first);
  const fields = bounds.slice(1).map((low, at): Field => {
    const width = bounds[at] - low;
    const part = ({ target, value }: Update): Expression =>
      low === target.low ? value : builder.slice(value, low - target.low, width, span);
    // Loads that are enabled together agree, so their order does not matter.
    const choose = (options: readonly Update[], rest: Expression): Expression => {
      if (options.length <= LONGEST_LOAD_CHAIN) {
        return options.reduceRight((other, update) => {
          const { enable } = update;
          return enable
            ? builder.node(expression.select(expression.signal(enable), part(update), other), span)
            : part(update);
        }, rest);
      }
      const [first, second] = [options.slice(0, options.length >> 1), options.slice(options.length >> 1)];
      const enables = first.flatMap(({ enable }) => (enable ? expression.signal(enable) : []));
      const chosen = choose(first.slice(1), part(first[0]));
      return builder.node(expression.select(builder.any(enables, span), chosen, choose(second, rest)), span);
    };
    const options = updates.filter(({ target }) => target.low <= low && low < target.low + target.width);
    return { value: builder.root(choose(options, expression.read({ signal, low, width })), span), width };
  });
  return fields.length === 1 ? fields[0].value : builder.node(expression.concatenate(fields), span);
}

/** Joins the `next` statements and a machine's loads into one next value for each register. */
export function registersOf(
  { scope, registers }: Declarations,
  statements: readonly Placed<Assignment>[],
  loads: readonly Load[],
): Register[] {
  const owners = new BitOwners<true>('is given a next value twice');
  for (const { target, span } of statements) owners.claim(target, true, span);
  for (const slice of drivenSlices(loads)) owners.claim(slice, true, slice.span);
  const updates = new Map([...registers.keys()].map((signal): [Signal, Update[]] => [signal, []]));
  for (const update of [...statements, ...loads]) updates.get(update.target.signal)?.push(update);
  return [...registers].map(([signal, { initial, span }]) => {
    const gap = owners.gap(signal);
    if (gap) {
      const name = sliceName(gap);
      throw errorAt(
        span,
        'undriven',
        `register ${quote(name)} has no next value`,
        `add ${quote(`next ${name} = ...`)}`,
      );
    }
    return { signal, initial, next: nextValue(scope.builder, signal, updates.get(signal) ?? []) };
  });
}
