import { type Cell, cellNet, type Literal, type Net, type Netlist, TRUE, TruthTable } from '#ir';
import { unfold } from '../../library/tree.js';
import { MAX_FANINS, type Network } from './network.js';

/** The cells to build from, and the rules for counting them. */
export interface Technology {
  /** The most inputs of a LUT, or 0 for two-input gates. */
  readonly lutSize: number;
  /** The gates are NANDs and inverters, where otherwise they are ANDs that invert any pin for free. */
  readonly nand?: boolean;
  /** How many of the first inputs come with their complements. */
  readonly dualRailInputs?: number;
  /** No gate feeds more than one pin or output. */
  readonly tree?: boolean;
}

export const AND_NODES: Technology = { lutSize: 0 };

/** Whether using a literal takes an inverter. A NAND gives the complement of its AND node, so the node itself does. */
export function needsInverter({ nand, dualRailInputs = 0 }: Technology, inputs: number, literal: Literal): boolean {
  const signal = literal >> 1;
  return nand === true && signal > dualRailInputs && (literal & 1) === Number(signal <= inputs);
}

function lutNetlist({ inputs, nodes, outputs }: Network): Netlist {
  const net = (literal: Literal): Net => (literal < 2 ? literal : (literal >> 1) + 1);
  const cells = nodes.map(({ fanins, table = [0, 0] }): Cell => {
    const full = new TruthTable(MAX_FANINS, Int32Array.from(table));
    // A pin that is constant or repeats another is folded into the table.
    const signals = [...new Set(fanins)].filter((fanin) => fanin > TRUE);
    const pins = signals.length > 0 ? signals : fanins;
    const valueOf = (fanin: Literal, row: number): number => (fanin > TRUE ? (row >> pins.indexOf(fanin)) & 1 : fanin);
    const valueAt = (row: number): boolean =>
      full.get(fanins.reduce((sum, fanin, pin) => sum | (valueOf(fanin, row) << pin), 0));
    return { kind: 'lut', inputs: pins.map(net), table: TruthTable.from(pins.length, valueAt) };
  });
  return { inputs, cells, outputs: outputs.map(net) };
}

interface Pin {
  readonly net: Net;
  readonly inverted: boolean;
}

function gateNetlist(network: Network, technology: Technology): Netlist {
  const { inputs, nodes } = network;
  const cells: Cell[] = [];
  const built = new Map<Literal, Pin>();
  const add = (kind: 'and' | 'nand' | 'not', pins: readonly Pin[]): Pin => {
    const inverted = pins.map((pin) => pin.inverted);
    cells.push({ kind, inputs: pins.map((pin) => pin.net), ...(inverted.includes(true) && { inverted }) });
    return { net: cellNet(network, cells.length - 1), inverted: false };
  };
  const build = (literal: Literal): Pin => {
    const signal = literal >> 1;
    if (signal === 0) return { net: literal, inverted: false };
    if (needsInverter(technology, inputs, literal)) return add('not', [pin(literal ^ 1)]);
    if (signal <= inputs) return { net: signal + 1, inverted: (literal & 1) === 1 };
    if (!technology.nand && literal & 1) return { net: pin(literal ^ 1).net, inverted: true };
    return add(technology.nand ? 'nand' : 'and', nodes[signal - inputs - 1].fanins.map(pin));
  };
  const pin = (literal: Literal): Pin => {
    const result = built.get(literal) ?? build(literal);
    built.set(literal, result);
    return result;
  };
  // Building in order keeps the recursion shallow however deep the network is.
  nodes.forEach((_, node) => pin(2 * (inputs + 1 + node) + 1));
  const outputs = network.outputs.map(pin);
  const invertedOutputs = outputs.map((output) => output.inverted);
  return {
    inputs,
    cells,
    outputs: outputs.map((output) => output.net),
    ...(invertedOutputs.includes(true) && { invertedOutputs }),
  };
}

export function netlistOfNetwork(network: Network, technology: Technology): Netlist {
  if (technology.lutSize > 0) return lutNetlist(network);
  const shared = gateNetlist(network, technology);
  return technology.tree ? unfold(shared) : shared;
}

export interface Size {
  readonly cells: number;
  readonly depth: number;
}

/** The size that a network's netlist will have, without building it. */
export function measureNetwork({ inputs, nodes, outputs }: Network, technology: Technology): Size {
  const depths = new Int32Array(1 + inputs + nodes.length);
  const trees = new Float64Array(depths.length);
  const inverters = new Set<Literal>();
  const gather = (literals: readonly Literal[]): Size => {
    let cells = 0;
    let depth = 0;
    for (const literal of literals) {
      const inverter = Number(needsInverter(technology, inputs, literal));
      if (inverter) inverters.add(literal);
      cells += trees[literal >> 1] + inverter;
      depth = Math.max(depth, depths[literal >> 1] + inverter);
    }
    return { cells, depth };
  };
  nodes.forEach(({ fanins }, node) => {
    const { cells, depth } = gather(fanins);
    trees[1 + inputs + node] = cells + 1;
    depths[1 + inputs + node] = depth + 1;
  });
  const { cells, depth } = gather(outputs);
  return { cells: technology.tree ? cells : nodes.length + inverters.size, depth };
}
