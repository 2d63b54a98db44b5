import { indices } from '../bits.js';
import { cellPatterns } from '../circuit/cell-patterns.js';
import { inputNet, type Netlist } from '../circuit/netlist.js';
import { type Aig, FALSE, type Literal, TRUE } from './aig.js';
import { patternLiteral } from './logic.js';

/** Builds the outputs of a netlist in a graph, on the graph's first inputs. */
export function netlistLiterals(aig: Aig, netlist: Netlist): Literal[] {
  const images = [FALSE, TRUE, ...aig.inputs.slice(0, netlist.inputs)];
  for (const cell of netlist.cells) {
    const pins = cell.inputs.map((net) => images[net]);
    const [zeros, ones] = cellPatterns({ ...cell, inputs: indices(pins.length).map(inputNet) }, pins.length);
    const byZeros = zeros.length < ones.length;
    images.push(aig.any((byZeros ? zeros : ones).map((cube) => patternLiteral(aig, cube, pins))) ^ Number(byZeros));
  }
  return netlist.outputs.map((net, at) => images[net] ^ Number(netlist.invertedOutputs?.[at] ?? false));
}
