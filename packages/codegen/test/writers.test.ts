import { expect, test } from 'vitest';
import { writeBlif, writeTestbench, writeVerilog } from '#codegen';
import { type Circuit, designOf, indices, TruthTable } from '#ir';

const [a, y, state] = [
  { name: 'a', width: 2, lowIndex: 0 },
  { name: 'reg', width: 3, lowIndex: 1 },
  { name: 'state', width: 1 },
];
const design = designOf({ name: 'sample', inputs: [a], outputs: [y], blocks: [] });
const reset = { style: 'sync', active: 'high' } as const;

test('BLIF has one node for each cell, and a latch with its initial value', () => {
  const cells = [
    { kind: 'nand', inputs: [2, 4] },
    { kind: 'lut', inputs: [3, 5], table: TruthTable.parse('0100') },
  ] as const;
  const circuit: Circuit = {
    flipFlops: [{ signal: state, initial: 1n }],
    logic: { inputs: 3, cells, outputs: [6, 1, 3, 5] },
  };
  expect(writeBlif(design, circuit).split('\n')).toEqual([
    '.model sample',
    '.inputs a[1] a[0]',
    '.outputs reg[3] reg[2] reg[1]',
    '.latch n0 state 1',
    ...['.names a[1] state n0', '11 0'],
    ...['.names a[0] n0 reg[3]', '10 1'],
    ...['.names reg[2]', '1'],
    ...['.names a[0] reg[1]', '1 1'],
    '.end',
    '',
  ]);
});

test("a user's text cannot leave its comment", () => {
  const logic = { inputs: 2, cells: [], outputs: [2, 3, 0] };
  const { text } = writeVerilog(design, { flipFlops: [], logic }, { reset, header: ['From a*/b\n`include "x"\\'] });
  expect(text.split('\n').slice(0, 3)).toEqual([
    '// From a* /b <U+0060>include <U+0022>x<U+0022><U+005C>',
    '',
    'module sample (',
  ]);
  expect(text).toContain('assign \\reg [3] = a[1];');
});

test('a test bench holds more tests than a call can take arguments', () => {
  const tests = indices(130_000).map((at) => ({ name: `t${at}`, steps: [] }));
  expect(writeTestbench({ ...design, tests }, { reset, header: [] }).includes('// Test: t129999 ')).toBe(true);
});
