import { Bdd, type Logic } from '#ir';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { adder, comparator, counter, logicOf, logicOfColumns, mapped, randomLogic } from './designs.js';

const target = 'cascade';
const parity = (inputs: number): Logic =>
  logicOf(inputs, (aig, bits) => [bits.reduce((sum, bit) => aig.xor(sum, bit))]);

describe('cascade', () => {
  it('carries a parity on one rail', async () => {
    expect((await mapped(parity(130), { target, fanIn: 4 })).statistics).toEqual({
      cells: 43,
      depth: 43,
      stages: 43,
      rails: 1,
      memoryBits: 43 * 16,
    });
  });

  it('finds the order that keeps a comparator and a counter narrow', async () => {
    expect((await mapped(comparator(32), { target })).statistics.cells).toBeLessThanOrEqual(33);
    expect((await mapped(counter(24), { target, fanIn: 4 })).statistics).toMatchObject({ rails: 1, cells: 31 });
  });

  it('does not plan a chain for every output once the work has run out and one chain is better', async () => {
    const variables = vi.spyOn(Bdd.prototype, 'variable');
    onTestFinished(() => variables.mockRestore());
    const { statistics } = await mapped(adder(40), { target, shouldStop: () => true });
    expect(statistics).toMatchObject({ cells: 60, rails: 1 });
    const diagrams = variables.mock.calls.length / 80;
    expect(diagrams).toBeLessThan(10);
  });

  it('implements partial functions within the width of a stage', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.integer({ min: 1, max: 6 }),
        fc.integer({ min: 1, max: 4 }),
        fc.constantFrom('01', '0011-', '01------'),
        fc.constantFrom('area', 'depth' as const),
        async (seed, inputs, outputs, digits, goal) => {
          const { netlist } = await mapped(randomLogic(seed, inputs, outputs, digits), {
            target,
            fanIn: 5,
            goal: goal as 'area',
          });
          expect(netlist.cells.every((cell) => cell.kind === 'lut' && cell.inputs.length <= 5)).toBe(true);
        },
      ),
      { seed: 3, numRuns: 40, unbiased: true, endOnFailure: true },
    );
  });

  it("leaves out the inputs that the don't-cares make needless", async () => {
    const { netlist } = await mapped(logicOfColumns(['0--1-1-01--0--1-', '----------------']), { target });
    expect(netlist.cells.map(({ inputs }) => inputs.length < 4)).toEqual([true]);
  });

  it('takes more LUTs to meet a bound on depth', async () => {
    const small = (await mapped(comparator(12), { target })).statistics;
    const bounded = (await mapped(comparator(12), { target, maxDepth: 6 })).statistics;
    expect(bounded.depth).toBeLessThanOrEqual(6);
    expect(bounded.cells).toBeGreaterThanOrEqual(small.cells);
  });

  it('widens its stages where it must, unless their width is given', async () => {
    const logic = randomLogic(1, 10, 1, '01');
    expect((await mapped(logic, { target })).netlist.cells.some(({ inputs }) => inputs.length > 6)).toBe(true);
    await expect(mapped(logic, { target, fanIn: 4 })).rejects.toMatchObject({
      diagnostic: { code: 'too-large', help: expect.stringMatching(/^use --fan-in \d or more/) },
    });
  });
});
