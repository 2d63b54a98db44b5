import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices } from '../src/bits.js';
import { Aig } from '../src/network/aig.js';
import { thresholdLiteral } from '../src/network/threshold.js';
import { Random } from '../src/search.js';

/** Compares the gates with the sum itself on some rows, and gives their number. */
function check(weights: bigint[], bound: bigint, rows: number[][]): number {
  const aig = new Aig(weights.length);
  const root = thresholdLiteral(aig, aig.inputs, weights, bound);
  const sums = rows.map((row) => weights.reduce((sum, weight, at) => sum + weight * BigInt(row[at]), 0n));
  expect(rows.map((row) => aig.simulate([root], row)[0] & 1)).toEqual(sums.map((sum) => Number(sum >= bound)));
  return aig.cone([root]).filter((node) => aig.isAnd(node)).length;
}

const everyRow = (inputs: number) => indices(2 ** inputs).map((row) => indices(inputs).map((bit) => (row >> bit) & 1));

test("Rushdi and Alturki's example takes at most two gates for each of its ten nodes", () => {
  expect(check([1n, 2n, 3n, 4n, 5n, 5n], 7n, everyRow(6))).toBeLessThanOrEqual(20);
});

test('any weights and bound agree with the sum', () => {
  const weights = fc.array(fc.bigInt(-6n, 12n), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(weights, fc.bigInt(-10n, 30n), (given, bound) => void check(given, bound, everyRow(given.length))),
    { seed: 7, numRuns: 150 },
  );
});

test.each([31, 32, 33, 64, 65, 130])('%i inputs take gates in proportion', (inputs) => {
  const random = new Random(inputs);
  const rows = indices(200).map(() => indices(inputs).map(() => random.below(2)));
  const sparse = indices(200).map(() => indices(inputs).map(() => Number(random.below(inputs) < 2)));
  const [ones, powers] = [indices(inputs).map(() => 1n), indices(inputs).map((at) => 1n << BigInt(at))];
  const mixed = indices(inputs).map(() => BigInt(random.below(24) - 8));
  expect(check(ones, BigInt(inputs >> 1), rows)).toBeLessThan(8 * inputs);
  expect(check(ones, 2n, sparse)).toBeLessThan(4 * inputs);
  expect(check(powers, (1n << BigInt(inputs)) / 3n, rows)).toBeLessThan(inputs);
  expect(check(mixed, mixed.reduce((sum, weight) => sum + weight) / 2n, rows)).toBeLessThan(20 * inputs);
});
