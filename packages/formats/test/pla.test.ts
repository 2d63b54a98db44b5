import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMultiValuedPla, readPla, writeMultiValuedPla, writePla } from '#formats';
import { columnNames, Cover, DiagnosticError, indices, locate, Random, soleTable, tableFunction } from '#ir';
import { truthTable } from './support/interpreter.js';

const read = (text: string) => readPla({ name: 'test.pla', text }, 'test');
const table = (text: string) => soleTable(read(text).design)!;

function failure(parse: () => unknown): [string, ...number[]] {
  try {
    parse();
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return [error.diagnostic.code, ...error.diagnostic.spans.map((span) => locate(span).line)];
  }
  return ['no error'];
}

const CLEAN = '.i 3\n.o 2\n.p 2\n1-0 1-\n011 01\n.e\n';

describe('readPla', () => {
  test.each([
    ['f', '1~~~', '0000'],
    ['fd', '1~-~', '0000'],
    ['fr', '10~~', '----'],
    ['fdr', '10-~', '----'],
    ['r', '~0~~', '1111'],
    ['dr', '~0-~', '1111'],
  ])('gives the marks of type %s their meaning', (type, outputs, otherwise) => {
    expect(table(`.i 1\n.o 4\n.type ${type}\n1 10-~`)).toMatchObject({ rows: [{ inputs: '1', outputs }], otherwise });
  });

  test.each([
    ['a title and no end', 'adder 2\n.i 3\n.o 2\n1-0 1-\n011 01'],
    ['wrapped rows', '.i 3\n.o 2\n1-0\n1-\n01\n1 01\n.end'],
    ['bars and digits', '.i 3\n.o 2\n120|42\n0 1 1 | ~1\n.e'],
    ['comments', '# top\n.i 3 # inputs\n.o 2\n1-0 1-# first\n\t011 01 # second\n.e\n# done'],
  ])('reads a file with %s like the clean one', (_, text) => {
    expect(read(text)).toEqual(read(CLEAN));
  });

  test('names the ports', () => {
    expect(read(CLEAN).design.inputs).toEqual([{ name: 'i', width: 3, lowIndex: 0 }]);
    const { design } = read('.i 3\n.o 1\n.ilb o a[1] a[0]\n');
    expect([...design.inputs, ...design.outputs].map(({ name, width }) => [name, width])).toEqual([
      ['o', 1],
      ['a', 2],
      ['o_', 1],
    ]);
  });

  test('keeps every row when names are missing', () => {
    const { design, warnings } = read(CLEAN.replace('.p', '.ob y\n.p'));
    expect([columnNames(design.outputs), soleTable(design)!.rows.length, warnings[0].code]).toEqual([
      ['y', 'o0'],
      2,
      'wrong-count',
    ]);
  });

  test.each([
    [CLEAN.replace('.p 2', '.p 5'), 'wrong-count'],
    [`${CLEAN}111 11`, 'text-after-end'],
    [`#.phase 10\n${CLEAN}`, 'inverted-outputs'],
    ['.i 2\n.o 1\n.ilb a a', 'duplicate-name'],
    ['.i 1\n.o 1\n0 1\n1 1\n0 1\n0\n1', 'wrapped-row'],
  ])('warns of %j', (text, code) => {
    expect(read(text).warnings.map((warning) => warning.code)).toEqual([code]);
  });

  test.each([
    ['.i 3\n.o 1\n10 1\n111 1', ['cut-off-row', 3]],
    ['.i 3\n.o 1\n111 1\n11', ['cut-off-row', 4]],
    ['.i 3\n.o 1\n1111 1', ['bad-row', 3]],
    ['.i 3\n.o 1\n1q1 1', ['bad-row', 3]],
    ['.i 2\n.o 1\n.type fr\n1- 1\n00 0\n-1 0', ['conflicting-rows', 6, 4]],
    ['.i 2\n.o 1\n.phase 0\n11 1', ['unsupported-directive', 3]],
    ['.i 2\n.o 1\n.type q', ['unsupported-directive', 3]],
    ['.i 2\n.o 1\n11 1\n.i 3', ['bad-directive', 4, 1]],
    ['.i 2000000000\n.o 1', ['too-large', 1]],
    ['.i 2\n11 1', ['missing-directive', 2]],
    ['.mv 2 0 3 1\n110 1', ['unsupported-directive', 1]],
  ])('refuses %j', (text, expected) => {
    expect(failure(() => read(text))).toEqual(expected);
  });

  test('reads back what writePla writes, at any width', () => {
    const word = (marks: string, length: number) =>
      fc.string({ unit: fc.constantFrom(...marks), minLength: length, maxLength: length });
    const covers = fc
      .tuple(fc.constantFrom(0, 1, 31, 32, 33, 64, 65, 130), fc.constantFrom(0, 32, 64))
      .chain(([inputs, outputs]) =>
        fc.array(fc.tuple(word('01-', inputs), word('01', outputs)), { maxLength: 4 }).map((rows) =>
          Cover.from(
            inputs,
            outputs + 1,
            rows.map((row) => `${row.join(' ')}1`),
          ),
        ),
      );
    fc.assert(
      fc.property(covers, (cover) => {
        expect(tableFunction(table(writePla(cover, { comments: ['two\nlines'] }))).on.cubes()).toEqual(cover.cubes());
      }),
      { seed: 1, numRuns: 40 },
    );
  });
});

test.each([
  ['r', '1 1 0 1'],
  ['esop', '0 1 1 0'],
] as const)('a PLA of type %s reads back', (type, column) => {
  const cover = Cover.from(2, 1, type === 'r' ? ['10'] : ['1-', '-1']);
  const { design } = read(writePla(cover, { type, inputNames: ['a b', '#c'], outputNames: ['y'] }));
  expect([columnNames(design.inputs), truthTable(design)]).toEqual([['a_b', '_c'], column]);
});

describe('multi-valued PLAs', () => {
  const readMultiValued = (text: string) => readMultiValuedPla({ name: 'test.pla', text });

  test('read back as written', () => {
    const text = '.mv 4 1 3 2 2\n.ilb go\n.p 2\n1 110 01 10\n- 001 11 11\n.e\n';
    const { fn, shape, labels } = readMultiValued(text)!;
    expect(shape).toEqual({ binaryInputs: 1, sizes: [3, 2] });
    expect(writeMultiValuedPla(fn.on, shape, labels)).toBe(text);
    expect(readMultiValued(CLEAN)).toBeUndefined();
  });

  test('conflict only where rows share a value', () => {
    expect(failure(() => readMultiValued('.mv 2 0 3 1\n.type fr\n110 1\n001 0'))).toEqual(['no error']);
    expect(failure(() => readMultiValued('.mv 2 0 3 1\n.type fr\n110 1\n011 0'))).toEqual(['conflicting-rows', 4, 3]);
  });

  test('conflict as a comparison of all pairs says', () => {
    const random = new Random(1);
    const field = (size: number) => (1 << random.below(size)) | (random.below(2) << random.below(size));
    const sizes = [3, 5, 8, 7, 6];
    const verdicts = indices(60).map(() => {
      const rows = indices(24).map((row) => ({ fields: sizes.map(field), output: row & 1 }));
      const lines = rows.map(({ fields, output }) =>
        [...fields.map((bits, at) => bits.toString(2).padStart(sizes[at], '0')), output].join(' '),
      );
      const clash = rows.some((one) =>
        rows.some(({ fields, output }) => output !== one.output && fields.every((bits, at) => bits & one.fields[at])),
      );
      const [code] = failure(() => readMultiValued([`.mv 6 0 ${sizes.join(' ')} 1`, '.type fr', ...lines].join('\n')));
      expect(code).toBe(clash ? 'conflicting-rows' : 'no error');
      return code;
    });
    expect(new Set(verdicts).size).toBe(2);
  });
});
