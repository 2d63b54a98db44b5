import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reachableRegisterValues } from '#fsm';
import {
  binaryDigits,
  designOf,
  elaborate,
  evaluate,
  type Expression,
  expression as e,
  indices,
  intersectPatterns,
  type Signal,
} from '#ir';

const enable: Signal = { name: 'enable', width: 1 };
const number = (value: number) => e.constant(BigInt(value));

function counter(width: number, initial: number, step: (q: Expression) => Expression) {
  const signal = { name: 'q', width, lowIndex: 0 };
  const next = e.select(e.signal(enable), step(e.signal(signal)), e.signal(signal));
  const registers = [{ signal, initial: BigInt(initial), next }];
  const design = designOf({ name: 'd', inputs: [enable], outputs: [signal], registers, blocks: [] });
  const patterns = reachableRegisterValues(elaborate(design));
  const allows = (value: number) =>
    patterns?.some((pattern) => intersectPatterns(pattern, binaryDigits(BigInt(value), width))) ?? true;
  return { next, allows };
}

test('a count too long to explore is bounded by its modulus', () => {
  const { allows } = counter(24, 0, (q) => e.binary('%', e.binary('+', q, number(1)), number(12_000_000)));
  expect([0, 11_999_999, 12_000_000, 2 ** 24 - 1].map(allows)).toEqual([true, true, false, false]);
});

test('the values are those that stepping reaches', () => {
  fc.assert(
    fc.property(
      fc.nat(31),
      fc.nat(7),
      fc.nat(7),
      fc.integer({ min: 1, max: 32 }),
      (initial, factor, offset, modulus) => {
        const { next, allows } = counter(5, initial, (q) =>
          e.binary('%', e.binary('+', e.binary('*', q, number(factor)), number(offset)), number(modulus)),
        );
        const reached = new Set([initial]);
        for (const value of reached)
          reached.add(Number(evaluate(next, (signal) => (signal === enable ? 1n : BigInt(value)))));
        expect(indices(32).filter(allows)).toEqual([...reached].sort((a, b) => a - b));
      },
    ),
    { seed: 1 },
  );
});

test('a register of thousands of bits does not overflow the stack', () => {
  const { allows } = counter(4000, 0, (q) => e.binary('|', e.binary('<<', q, number(1)), number(1)));
  expect(allows(3)).toBe(true);
});
