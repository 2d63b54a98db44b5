import { type Design, splitColumns, type Test, totalWidth } from '#ir';
import { BitOwners } from '../../bit-owners.js';
import { checkLimit } from '../../limits.js';
import { checkDistinct } from '../../tabular/buses.js';
import { type PortValue, StepBuilder } from '../../test-steps.js';
import { errorAt, quote } from '../../text/messages.js';
import type { Binding, StepSyntax, TestSyntax } from '../syntax/tree.js';
import type { Scope } from './scope.js';
import { patternOf } from './value.js';

function portValues(scope: Scope, { inputs, expected }: StepSyntax): PortValue[] {
  const mentioned = new BitOwners<true>('stands twice in this step');
  const valuesOf = ({ target, value, isNext, span }: Binding, role: 'input' | 'output'): PortValue[] => {
    if (isNext)
      throw errorAt(span, 'syntax', '`next` cannot stand in a test', 'expect the value in the following step');
    const slices = scope.slices(target);
    checkLimit('width', totalWidth(slices), target.span);
    const pattern = patternOf(scope.value(value), totalWidth(slices), target);
    if (role === 'input' && pattern.includes('-')) {
      throw errorAt(value.span, 'unspecified-operand', 'a test gives each bit of an input 0 or 1');
    }
    const shares = splitColumns(pattern, slices);
    return slices.map((slice, at) => {
      if (scope.roleOf(slice.signal) !== role) {
        const help = 'a step sets inputs before its `->`, and checks outputs after it';
        throw errorAt(target.span, 'bad-target', `${quote(slice.signal.name)} is not an ${role}`, help);
      }
      mentioned.claim(slice, true, span);
      return { slice, pattern: shares[at] };
    });
  };
  return [
    ...inputs.flatMap((binding) => valuesOf(binding, 'input')),
    ...expected.flatMap((binding) => valuesOf(binding, 'output')),
  ];
}

function repeatOf(scope: Scope, { repeat }: StepSyntax): number {
  const count = repeat ? scope.constant(repeat) : 1n;
  if (repeat && count < 0n) throw errorAt(repeat.span, 'negative', `a step cannot be repeated ${count} times`);
  return Number(count);
}

export function testsOf(scope: Scope, design: Pick<Design, 'inputs'>, tests: readonly TestSyntax[]): Test[] {
  checkDistinct(tests.flatMap(({ name }) => name ?? []));
  const builder = new StepBuilder(design);
  let line = 1;
  let counted = 0;
  return tests.map(({ name, steps, span }) => {
    for (; counted < span.start; counted++) if (span.source.text[counted] === '\n') line++;
    builder.startTest();
    return {
      name: name?.text ?? `line ${line}`,
      steps: steps.flatMap((step) => {
        const [values, repeat] = [portValues(scope, step), repeatOf(scope, step)];
        return repeat > 0 ? builder.step(values, repeat, step.span) : [];
      }),
    };
  });
}
