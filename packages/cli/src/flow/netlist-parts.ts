import { type Cell, cellNet, indices, inputNet, type Netlist } from '#ir';
import type { Statistics } from '#mapping';

/** Twice a net, plus one if it is inverted, which only a target with free inversions does. */
export type Wire = number;

/** A netlist that is put together from others. Unlike the mapper's builder it drops no cell: notes name them by place. */
export class NetlistBuilder {
  readonly cells: Cell[] = [];
  readonly inputs: number;

  constructor(inputs: number) {
    this.inputs = inputs;
  }

  inputWires(): Wire[] {
    return indices(this.inputs).map((input) => 2 * inputNet(input));
  }

  addCell(cell: Cell): Wire {
    return 2 * cellNet(this, this.cells.push(cell) - 1);
  }

  /** Adds the cells of a netlist, with its inputs on some wires, and gives its outputs. */
  addNetlist({ cells, outputs, invertedOutputs }: Netlist, sources: readonly Wire[]): Wire[] {
    const wires = [0, 2, ...sources];
    const read = (nets: readonly number[], inverted?: readonly boolean[]): Wire[] =>
      nets.map((net, at) => wires[net] ^ Number(inverted?.[at] ?? false));
    for (const cell of cells) {
      const pins = read(cell.inputs, cell.inverted);
      const inverted = pins.some(isInverted) ? pins.map(isInverted) : undefined;
      wires.push(this.addCell({ ...cell, inputs: pins.map((pin) => pin >> 1), inverted }));
    }
    return read(outputs, invertedOutputs);
  }

  finish(outputs: readonly Wire[]): Netlist {
    const { inputs, cells } = this;
    return { inputs, cells, outputs: outputs.map((wire) => wire >> 1), invertedOutputs: outputs.map(isInverted) };
  }
}

function isInverted(wire: Wire): boolean {
  return (wire & 1) === 1;
}

/** The figures of two parts that stand side by side. */
export function addStatistics(first: Statistics, second: Statistics): Statistics {
  const others: Record<string, number | undefined> = { ...second };
  const sums = Object.entries(first).map(([key, value]: [string, number]) => {
    const other = others[key] ?? 0;
    return [key, key === 'depth' || key === 'rails' ? Math.max(value, other) : Number((value + other).toPrecision(12))];
  });
  return { ...second, ...Object.fromEntries(sums) };
}
