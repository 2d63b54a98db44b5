import { Aig, indices, type Literal, type Netlist, Random, VARIABLE_MASKS } from '#ir';
import { runMappingTask } from '#mapping';
import { describe, expect, it } from 'vitest';
import { expandBiconditionally } from '../../src/mux/biconditional.js';
import { adder, comparator, expectImplements } from './designs.js';

describe('multiplexers for wide logic', () => {
  it.each([
    ['an adder', 3, adder(12)],
    ['a comparator', 4, comparator(12)],
  ])('cover a bit of %s with %d, before any annealing', (_, perBit, logic) => {
    const graphs = [{ aig: logic.aig, outputs: logic.values }];
    const options = { target: 'mux', effort: 'fast' } as const;
    const starts = runMappingTask({ stage: 'starts', logic, graphs, options }) as readonly { netlist: Netlist }[];
    for (const { netlist } of starts) expectImplements(netlist, logic);
    expect(Math.min(...starts.map(({ netlist }) => netlist.cells.length))).toBeLessThanOrEqual(perBit * 12);
  });

  it.each(['early', 'late'] as const)('keep the function under the %s biconditional expansion', (preference) => {
    const random = new Random(1);
    let expanded = 0;
    for (let run = 0; run < 25; run++) {
      const aig = new Aig(5);
      const signals = [...aig.inputs];
      const pick = (): Literal => signals[random.below(signals.length)] ^ random.below(2);
      for (let gate = 0; gate < 8; gate++) {
        const [a, b, c] = indices(3).map(pick);
        signals.push(random.below(2) ? aig.xor(a, b) : aig.or(aig.and(a, b), aig.and(c, aig.or(a, b))));
      }
      const result = expandBiconditionally({ aig, outputs: signals }, preference);
      if (!result) continue;
      expanded++;
      expect(result.aig.simulate(result.outputs, VARIABLE_MASKS)).toEqual(aig.simulate(signals, VARIABLE_MASKS));
    }
    expect(expanded).toBeGreaterThan(20);
  });
});
