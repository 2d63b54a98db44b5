// Small inputs on which users of other tools have reported wrong results.
import { PassThrough } from 'node:stream';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { compile } from '#cli';
import { indices, popCount } from '#ir';
import { minimize, minimizeJson, terms } from './minimize/in-process.js';
import { bits, file, segments, table } from './minimize/tables.js';
import { canUse, workspace } from './support/workspace.js';

describe('covers', () => {
  test.each([
    ['m(1,2,3,6) + d(4,5)', 2, 4],
    ['m(0,2,3,5,6,8,9,11,12,13,14)', 5, 14],
    ['m(0,1,3,4,6,7)', 3, 6],
    ['m(3,4,5,7,9,13,14,15)', 4, 12],
    ["(x+y)(x'+z)(y+z)", 2, 4],
    ['m(2) + d(4-7)', 1, 2],
    [
      indices(10)
        .map((input) => `x${input}`)
        .join('+'),
      10,
      10,
    ],
    [
      indices(40)
        .map((input) => `x${input}`)
        .join('+'),
      40,
      40,
    ],
  ])('%s', async (text, cubes, literals) => {
    expect(await minimizeJson('-e', text)).toMatchObject({ cubes, literals, optimal: true });
  });

  test('a cyclic function has six primes and two minima', async () => {
    expect((await minimizeJson('-e', 'm(0,1,3,4,6,7)', '--primes')).lists[0].primes).toHaveLength(6);
    expect((await minimizeJson('-e', 'm(0,1,3,4,6,7)', '--all')).lists[0].covers).toHaveLength(2);
  });

  test('the largest prime is not used', async () => {
    expect(terms((await minimizeJson('-e', 'm(3,4,5,7,9,13,14,15)')).cover)).toBe('0-11 010- 1-01 111-');
  });

  test('a consensus clause is dropped', async () => {
    expect((await minimize('-e', "(x+y)(x'+z)(y+z)", '--form', 'pos', '--format', 'equations')).stdout).toMatch(
      /= (\(x \+ y\)|\(x' \+ z\)){2}\n$/,
    );
  });

  test("don't-cares are used", async () => {
    expect(terms((await minimizeJson(file('fr.pla', '.i 3\n.o 1\n.type fr\n011 1\n010 0'))).cover)).toBe('--1');
    expect(terms((await minimizeJson(file('x.csv', 'a,b,y\n0,0,0\n0,1,0\n1,0,X\n1,1,1\n'))).cover)).toBe('1-');
    expect(terms((await minimizeJson('-e', 'm(2) + d(4-7)')).cover)).toBe('-10');
    expect((await minimizeJson(segments())).cubes).toBe(9);
    const { cover } = await minimizeJson(segments(), '--separate');
    expect(indices(7).map((output) => cover.filter((cube: string) => cube[5 + output] === '1').length)).toEqual([
      4, 3, 3, 5, 2, 4, 4,
    ]);
  });

  test.each(['sop', 'pos', 'esop', 'reed-muller'])('constant outputs survive as %s', async (form) => {
    const constants = table(2, () => '01-~');
    const { stdout } = await minimize(constants, '--form', form);
    expect((await minimizeJson(file('again.pla', stdout))).cover).toEqual([expect.stringMatching(/^-- 01[01]0$/)]);
    expect((await minimize(constants, '--form', form, '--format', 'verilog')).stdout).toMatch(
      /o\[3\] = 1'b0;\n.*o\[2\] = 1'b1;/,
    );
  });

  test('columns keep their order', async () => {
    expect(await minimizeJson('-e', 'f(C,B,A) = m(0,2,3,5,7)')).toMatchObject({
      inputs: ['C', 'B', 'A'],
      cubes: 3,
      literals: 6,
    });
  });

  test('an inverted output is stated', async () => {
    const count = table(4, (row) => bits(popCount(row), 3));
    expect((await minimizeJson(count)).cubes).toBe(15);
    const { cubes, inverted, text } = await minimizeJson(count, '--phase');
    expect([cubes, inverted]).toEqual([10, ['o[1]']]);
    expect(text).toContain('# Inverted outputs: the terms give the complement of o[1].\n#.phase 101\n');
  });

  test('the carry of an 8-bit adder is 511 cubes', async () => {
    const adder = file('carry.gw', 'input a[7:0], b[7:0], c\noutput y\ny = a + b + c > 255\n');
    expect(await minimizeJson(adder)).toMatchObject({ cubes: 511, optimal: true });
  });
});

describe('circuits', () => {
  test('a hazard-free sum keeps the consensus term', async () => {
    const { report } = await compile('input x, y, z\noutput f = (x | y) & (!x | z) & (y | z)', { hazardFree: true });
    expect(report).toMatchObject({ verdict: 'proved', productTerms: 3 });
  });

  test.each([
    ['always 0', 'k.pla', '.i 1\n.o 1\n0 0\n1 0\n', '0'],
    ['always 1', 'k.pla', '.i 1\n.o 1\n0 1\n1 1\n', '1'],
    ['never specified', 'k.pla', '.i 1\n.o 1\n- -\n', '[01]'],
    ["x + x'", 'k.gw', 'input x\noutput o = x | !x\n', '1'],
    ['in no row', 'k.pla', '.i 1\n.o 1\n.e\n', '0'],
  ])('an output that is %s gives a valid PLA, BLIF and Verilog', async (_, name, text, digit) => {
    const { command, write, read } = workspace({ [name]: text });
    expect((await command(`build ${name} -o out`)).stdout).toMatch(/^k: proved\n {2}size +0 lut4 cells/);
    expect(read('out/k.v')).toMatch(new RegExp(`= 1'b${digit};`));
    write('again.pla', (await command(`minimize ${name}`)).stdout);
    for (const written of ['again.pla', 'out/k.blif']) {
      expect((await command(`minimize ${written} --format equations`)).stdout).toMatch(new RegExp(`= ${digit}$`));
    }
  });

  test('a table with comments, a bar and a rule is read, and so is what is written of it', async () => {
    const exported = '# Truth table\n# of a gate\n\nA B | Y\n~~~~~~~\n0 - | 0\n1 0 | 0\n1 1 | 1\n';
    const { stdout } = await minimize(file('table.txt', exported));
    expect(await minimizeJson(file('again.pla', stdout))).toMatchObject({ inputs: ['A', 'B'], cover: ['11 1'] });
  });

  test('a one-hot ring starts in its reset state, and with --safe its unused codes recover', async () => {
    const ring = '.i 1\n.o 2\n- a b 00\n- b c 01\n- c d 10\n- d a 11\n';
    const { report, files } = await compile(ring, { encoding: 'one-hot', safe: true, reset: 'none', effort: 'fast' });
    expect(report).toMatchObject({ verdict: 'proved', flipFlops: 4 });
    expect(report.proof).toMatchObject({
      method: expect.stringMatching(/from power-up; every unused code .* one clock/),
    });
    expect(files['design.v']).toContain("initial state = 4'b0001;");
  });

  test.runIf(canUse('iverilog'))(
    'keywords as ports, an unused input and a wire compile in both languages',
    async () => {
      const source = 'design ports\ninput input, reg, edge, spare\noutput do = input & reg, copy = edge';
      const run = execa({ cwd: workspace((await compile(source, { verify: false })).files).folder, all: true });
      for (const language of ['-g2005', '-g2012'])
        expect((await run`iverilog -Wall ${language} -t null ports.v`).all).toBe('');
    },
  );
});

describe('the command line', () => {
  test('prints help without arguments, and does not wait for input that never ends', async () => {
    const { exitCode, stdout } = await workspace().gatewright('', { input: new PassThrough() });
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^Usage: gatewright.*\n {2}build/s);
  });

  test('runs the built-in simulator without Icarus, and says so', async () => {
    const { gatewright } = workspace({ 'gate.gw': 'input a\noutput y = !a\ntest a = 1 -> y = 0\n' });
    expect((await gatewright('sim gate.gw', { env: { PATH: '' } })).stdout).toContain(
      '0 failed in the built-in simulator',
    );
  });
});
