import { type Netlist, netlistDepth } from '#ir';
import type { Technology } from './cell-set.js';
import { treeWeights } from './tree.js';

/** Areas are sums of decimal fractions, so costs that differ by less than this are equal. */
export const COST_TOLERANCE = 1e-6;

/** What makes one circuit better than another, most important first. */
export interface Quality {
  /** The levels by which it misses its bound on depth. */
  readonly lateness: number;
  readonly cost: number;
  readonly depth: number;
  /** Cells and pins. */
  readonly size: number;
}

/** Negative if the first is better. */
export function compareQuality(left: Quality, right: Quality): number {
  const dearer = Math.abs(left.cost - right.cost) > COST_TOLERANCE ? left.cost - right.cost : 0;
  return left.lateness - right.lateness || dearer || left.depth - right.depth || left.size - right.size;
}

/** In a tree, a shared cell counts once for each copy that it will take. */
export function netlistCost(netlist: Netlist, { cost, tree }: Technology): number {
  if (!tree) return netlist.cells.reduce((sum, cell) => sum + cost(cell), 0);
  const weights = treeWeights(netlist, cost);
  return netlist.outputs.reduce((sum, net) => sum + weights[net], 0);
}

export function qualityOf(netlist: Netlist, technology: Technology, maxDepth: number): Quality {
  const depth = netlistDepth(netlist);
  const size = netlist.cells.reduce((sum, cell) => sum + 1 + cell.inputs.length, 0);
  return { lateness: Math.max(0, depth - maxDepth), cost: netlistCost(netlist, technology), depth, size };
}

/** Best first. */
export function ranked(results: readonly { netlist: Netlist }[], technology: Technology, maxDepth: number): Netlist[] {
  return results
    .map(({ netlist }) => ({ netlist, quality: qualityOf(netlist, technology, maxDepth) }))
    .sort((left, right) => compareQuality(left.quality, right.quality))
    .map(({ netlist }) => netlist);
}
