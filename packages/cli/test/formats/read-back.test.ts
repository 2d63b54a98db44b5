import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildSource } from '#cli';
import { writeGateBlif } from '#codegen';
import { readBlifGates, readDesign } from '#formats';
import { binaryDigits, columnNames, type Design, elaborate, type Test, totalWidth } from '#ir';
import { example } from '../support/workspace.js';

const manual = readFileSync(new URL('../../../../docs/language.md', import.meta.url), 'utf8');
const examples = [...manual.matchAll(/^```gw\n(design (\w+)[^]*?)^```/gm)].map(([, text, name]) => ({ name, text }));

/** Runs a specification's test on a netlist with the same ports. */
function runTest(specification: Design, netlist: Design, { steps }: Test): void {
  const { aig, values } = elaborate(netlist);
  let state = netlist.registers.map(({ signal, initial }) => binaryDigits(initial, signal.width)).join('');
  for (const { inputs, expected, repeat } of steps) {
    const given = inputs.map((value, at) => binaryDigits(value, specification.inputs[at].width)).join('');
    const wanted = specification.outputs.map(
      (output) => expected.find(({ signal }) => signal === output)?.pattern ?? '-'.repeat(output.width),
    );
    for (let cycle = 0; cycle < repeat; cycle++) {
      const bits = aig.simulate(values, [...given, ...state].map(Number)).map((word) => word & 1);
      state = bits.splice(totalWidth(netlist.outputs)).join('');
      expect(bits.join('')).toMatch(new RegExp(`^${wanted.join('').replace(/-/g, '.')}$`));
    }
  }
}

test.each(examples)(
  'the BLIF of $name reads back, and passes its tests',
  { timeout: 60_000 },
  async ({ name, text }) => {
    const source = { name: `${name}.gw`, text };
    const specification = readDesign(source).design;
    for (const target of ['lut4', 'nand2'] as const) {
      const { files } = await buildSource(source, { target, effort: 'fast', verify: false, jobs: 1 });
      const { design, warnings } = readDesign({ name: 'netlist', text: files[`${name}.blif`] });
      const ports = ({ inputs, outputs }: Design) => [inputs, outputs].map(columnNames);
      expect([design.name, ports(design), warnings]).toEqual([name, ports(specification), []]);
      for (const own of specification.tests) runTest(specification, design, own);
    }
  },
);

test('the BLIF of a clockless machine reads back with its loops, and is written the same again', async () => {
  const source = { name: 'c_element.gw', text: example('c-element/c_element.gw') };
  const { files } = await buildSource(source, { verify: false });
  const { network, warnings } = readBlifGates({ name: 'netlist', text: files['c_element.blif'] });
  expect([warnings, writeGateBlif('c_element', network)]).toEqual([[], files['c_element.blif']]);
});
