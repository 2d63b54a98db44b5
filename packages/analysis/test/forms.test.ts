import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Aig, indices, TRUE } from '#ir';
import { analyzeFunction, type NamedMonomial } from '#analysis';
import { analyzeColumn, anyColumn, bitsOf, fits, namesOf, RUNS } from './oracle.js';

const thresholdColumn = (weights: readonly number[], threshold: number) =>
  indices(2 ** weights.length)
    .map((row) => Number(bitsOf(row, weights.length).reduce((sum, bit, at) => sum + bit * weights[at], 0) >= threshold))
    .join('');

test("Rushdi and Alturki's threshold system has 9 and 5 terms, and the reliability 49/64", () => {
  const column = thresholdColumn([1, 2, 3, 4, 5, 5], 7);
  const output = analyzeColumn(column);
  const spelled = (terms: readonly string[]) =>
    terms.map((term) => [...term].map((digit, at) => ({ '1': at + 1, '0': `-${at + 1}` })[digit]).join('')).sort();
  const sorted = (text: string) => text.split(' ').sort();
  expect(spelled(output.minimal!.items)).toEqual(sorted('56 46 45 36 35 34 26 25 124'));
  expect(spelled(output.disjoint!.items)).toEqual(
    sorted('56 4-56 45-6 3-4-56 3-45-6 34-5-6 2-3-4-56 2-3-45-6 12-34-5-6'),
  );
  expect(spelled(output.complementMinimal!.items)).toEqual(sorted('-4-5-6 -2-3-5-6 -2-3-4-5 -2-3-4-6 -1-3-5-6'));
  expect(spelled(output.complementDisjoint!.items)).toEqual(sorted('-4-5-6 -2-34-5-6 -2-3-4-56 -2-3-45-6 -12-34-5-6'));
  expect(output.reliability).toEqual({ exact: '49/64', value: 0.765625 });
  expect(output.reliabilityPolynomial!.count).toBe('31');
  expect(
    output
      .unreliabilityPolynomial!.items.map(
        ({ coefficient, inputs }) => `${coefficient}:${inputs.join('').replaceAll('x', '')}`,
      )
      .sort(),
  ).toEqual(sorted('1:456 1:2356 1:2345 1:2346 1:1356 1:123456 -1:12356 -1:13456 -3:23456'));
  expect(analyzeColumn(column, [9, 9, 9, 9, 9, 9]).reliability!.value).toBe(0.998649);
});

test('the disjoint form of a threshold function is as short as the minimal one', () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 6 }),
      fc.nat(25),
      (weights, threshold) => {
        const output = analyzeColumn(thresholdColumn(weights, threshold));
        expect([output.disjoint!.count, output.complementDisjoint!.count]).toEqual([
          output.minimal!.count,
          output.complementMinimal!.count,
        ]);
      },
    ),
    { ...RUNS, numRuns: 20 },
  );
});

test('the forms agree with brute force', () => {
  fc.assert(
    fc.property(anyColumn(4), (column) => {
      const output = analyzeColumn(column);
      const width = Math.log2(column.length);
      const rows = indices(column.length);
      const hits = (terms: readonly string[], row: number) =>
        terms.filter((term) => fits(term, bitsOf(row, width))).length;
      const cubes = indices(3 ** width).map((code) => code.toString(3).padStart(width, '0').replaceAll('2', '-'));
      for (const [one, zero, minimal, disjoint] of [
        ['1', '0', output.minimal!, output.disjoint!],
        ['0', '1', output.complementMinimal!, output.complementDisjoint!],
      ] as const) {
        for (const row of rows) {
          expect(hits(disjoint.items, row)).toBeLessThan(2);
          for (const { items } of column[row] === '-' ? [] : [minimal, disjoint])
            expect(hits(items, row) > 0).toBe(column[row] === one);
        }
        const maskOf = (holds: (row: number) => boolean) =>
          rows.reduce((mask, row) => mask | (Number(holds(row)) << row), 0);
        const implicants = cubes
          .map((cube) => maskOf((row) => hits([cube], row) > 0))
          .filter((mask) => !(mask & maskOf((row) => column[row] === zero)));
        let fewest = 0;
        for (let left = new Set([maskOf((row) => column[row] === one)]); !left.has(0); fewest++) {
          left = new Set(
            [...left].flatMap((open) => implicants.filter((mask) => mask & open & -open).map((mask) => open & ~mask)),
          );
        }
        expect(minimal).toMatchObject({ count: `${fewest}`, optimal: true });
      }
    }),
    RUNS,
  );
});

test('the reliability and its polynomials agree with a sum over all rows', () => {
  fc.assert(
    fc.property(anyColumn(5), fc.array(fc.nat(10), { minLength: 5, maxLength: 5 }), (column, tenths) => {
      const output = analyzeColumn(column, tenths);
      const width = Math.log2(column.length);
      const chances = tenths.map((tenth) => tenth / 10);
      const summed = (mark: string, odds: readonly number[]) =>
        indices(column.length)
          .filter((row) => column[row] === mark)
          .reduce(
            (sum, row) =>
              sum + bitsOf(row, width).reduce((product, bit, at) => product * (bit ? odds[at] : 1 - odds[at]), 1),
            0,
          );
      const evaluated = (monomials: readonly NamedMonomial[], odds: readonly number[]) =>
        monomials.reduce(
          (sum, { coefficient, inputs }) =>
            sum + inputs.reduce((product, name) => product * odds[Number(name[1]) - 1], Number(coefficient)),
          0,
        );
      expect(output.reliability!.value).toBeCloseTo(summed('1', chances), 10);
      expect(output.unreliability!.value).toBeCloseTo(summed('0', chances), 10);
      expect(evaluated(output.reliabilityPolynomial!.items, chances)).toBeCloseTo(summed('1', chances), 10);
      expect(
        evaluated(
          output.unreliabilityPolynomial!.items,
          chances.map((chance) => 1 - chance),
        ),
      ).toBeCloseTo(summed('0', chances), 10);
      const uniform = output.uniformPolynomial!.reduceRight((sum, coefficient) => sum * 0.3 + Number(coefficient), 0);
      expect(uniform).toBeCloseTo(
        summed(
          '1',
          chances.map(() => 0.3),
        ),
        10,
      );
    }),
    RUNS,
  );
});

test('a product of thousands of inputs is listed without overflowing the stack', () => {
  const aig = new Aig(4000);
  const { outputs } = analyzeFunction(
    { aig, values: [aig.all(aig.inputs)], cares: [TRUE] },
    {
      inputNames: namesOf(4000),
      outputNames: ['y'],
      probabilities: aig.inputs.map(() => ({ numerator: 1n, denominator: 2n })),
      limit: 1,
      effort: 'fast',
    },
  );
  expect(outputs[0].disjoint?.items).toEqual(['1'.repeat(4000)]);
  expect(outputs[0].reliabilityPolynomial?.items).toEqual([{ coefficient: '1', inputs: namesOf(4000) }]);
});
