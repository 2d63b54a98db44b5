import { expect, test } from 'vitest';
import { designOf, DiagnosticError, expression, moduleNames, renderDiagnostic, verilogIdentifier } from '#ir';

test('a diagnostic shows each place with its file, line, column and source line', () => {
  const source = { name: 'pump.gw', text: 'machine\n\tstart -> running\n\tstop\u001b -> halted\n' };
  const spans = [
    { source, start: 9, end: 14 },
    { source, start: 27, end: 31 },
  ];
  const { diagnostic } = new DiagnosticError('overlapping-guards', 'two next states', {
    spans,
    help: 'make them exclusive',
  });
  expect(renderDiagnostic(diagnostic).split('\n')).toEqual([
    'error[overlapping-guards]: two next states',
    '  --> pump.gw:2:2',
    '   2 |  start -> running',
    '     |  ^^^^^',
    '  --> pump.gw:3:2',
    '   3 |  stop\uFFFD -> halted',
    '     |  ^^^^',
    'help: make them exclusive',
  ]);
});

test('ports keep their names where Verilog can hold them, and never clash', () => {
  const inputs = ['clk', 'clk_1', 'reg', 'a b', '7up', 'é'].map((name) => ({ name, width: 1 }));
  const registers = [{ signal: { name: 'q', width: 1 }, initial: 0n, next: expression.constant(0n) }];
  const design = designOf({ name: 'd', inputs, outputs: [], registers, blocks: [] });
  const names = moduleNames(design, { style: 'async', active: 'low' });
  expect([names.clock, names.reset]).toEqual(['clk', 'rst_n']);
  expect(inputs.map((signal) => verilogIdentifier(names.of(signal)))).toEqual([
    'clk_2',
    'clk_1',
    '\\reg ',
    'a_u0020b',
    '\\7up ',
    '_u00e9',
  ]);
});
