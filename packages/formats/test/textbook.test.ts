import { describe, expect, test } from 'vitest';
import { readEquations, readTextbook, writeEquations } from '#formats';
import { binaryDigits, columnNames, Cover, indices, logicOfDesign } from '#ir';

/** The variables, then each function's column from row 0 on. */
function columns(text: string): string[] {
  const design = readTextbook({ name: 'expression', text }, 'test');
  const { aig, values, cares } = logicOfDesign(design);
  const rows = indices(2 ** aig.inputs.length).map((row) =>
    [...binaryDigits(BigInt(row), aig.inputs.length)].map(Number),
  );
  const column = (output: number) =>
    rows
      .map((row) => aig.simulate([values[output], cares[output]], row))
      .map(([value, care]) => (care & 1 ? value & 1 : '-'));
  return [columnNames(design.inputs).join(' '), ...values.map((_, output) => column(output).join(''))];
}

describe('readTextbook', () => {
  test.each([
    ["a'b + ac", 'a b c', '00110101'],
    ['¬a·b ∨ a∧c', 'a b c', '00110101'],
    ['NOT a AND b OR a AND c', 'a b c', '00110101'],
    ['(a + b)(a’ + c)', 'a b c', '00110101'],
    ['a + b ^ bc', 'a b c', '00101111'],
    ["x10 x2'", 'x2 x10', '0100'],
    ['sel & ~en', 'en sel', '0100'],
    ["y(sel, en) = sel en'", 'sel en', '0010'],
    ["a[0]a[1]'", 'a[1] a[0]', '0100'],
    ["(ef)''", 'e f', '0001'],
    ['m(1,3,5) + d(2)', 'a b c', '01-10100'],
    ['f(C,B,A) = Σm(0, 2-3)', 'C B A', '10110000'],
    ['ΠM(0,3) · d(1)', 'a b', '0-10'],
    ['Σ(1) + Σd(2..3)', 'a b', '01--'],
    ['ab + d(0)', 'a b', '-001'],
    ['c + d(a + b)', 'a b c d', '0011011101110111'],
    ['āb + ac', 'a b c', '00110101'],
    ["ē1' + ē2", 'e1 e2', '1011'],
    ['f(b,a) = āb', 'b a', '0010'],
    ['ā & ātrs', 'a ātrs', '0100'],
    ['f(ā) = ā', 'ā', '01'],
    ['Q+ = a', 'a', '01'],
    ['y<0>= a', 'a', '01'],
    ['1', 'a', '11'],
  ])('reads %s', (text, variables, column) => {
    expect(columns(text)).toEqual([variables, column]);
  });

  test('reads several functions', () => {
    expect(columns('s = a ^ b; c = ab # carry; of a half adder')).toEqual(['a b', '0110', '0001']);
  });

  test('lists no row of a long range', () => {
    const { inputs } = readTextbook({ name: 'expression', text: `m(5-${2n ** 70n})` }, 'test');
    expect(inputs).toHaveLength(71);
  });

  test.each([
    ['a + (b', 'expected `)`, but found the end'],
    ['a + + b', 'expected a variable, but found `+`'],
    ['a - b', 'expected an operator, but found `-`'],
    ['f(a,b) = c', '`c` is not among the declared variables'],
    ['f(a,b) = m(4)', '2 variables have no row 4'],
    ['m(3-1)', 'a range of rows must run upwards'],
    ['a = a + b', '`a` is both a function and a variable'],
    ['f(a) = a; g(b) = b', 'all functions must have the same variables'],
    ['a!=b', 'only the name of a function'],
    ['a+b = c', 'only the name of a function'],
    [' ', 'there is no expression'],
    ['('.repeat(5000), 'levels of brackets'],
  ])('refuses case %#', (text, message) => {
    expect(() => columns(text)).toThrow(message);
  });
});

test('the keywords of equations count in any case, and in the singular', () => {
  const system = (text: string) => readEquations({ name: 'equations', text: `${text} ab = 0; ap = b` });
  expect(system('Unknown p; GENERATOR a, b; Assume')).toEqual(system('unknowns p; generators a, b; assume'));
  expect(system('unknowns p; generator & p = 0;').generators).toContain('generator');
});

describe('writeEquations', () => {
  const cover = Cover.from(3, 2, ['1-0 10', '111 10']);

  test.each([[['a', 'b', 'c']], [['n', 'o', 't']], [['or', '1', 'a+b']], [['x', 'x1', 'xx']]])(
    'reads back with the names %j',
    (names) => {
      const text = (kind: 'sop' | 'pos' | 'esop') =>
        writeEquations({ kind, cover, inverted: [false, true] }, names, ['y', 'z']).join('\n');
      expect(columns(text('sop')).slice(1)).toEqual(['00001011', '11111111']);
      expect(columns(text('esop')).slice(1)).toEqual(['00001011', '11111111']);
      expect(columns(text('pos')).slice(1)).toEqual(['11110100', '00000000']);
    },
  );
});
