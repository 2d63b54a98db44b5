import { Aig, coverLiterals, flatten, type Logic, type Netlist } from '#ir';
import { minimize } from '#minimize';
import { Budget } from '../blocks/budget.js';
import type { Context } from '../blocks/sweep.js';
import type { CellSet } from '../library/cell-set.js';
import { coverageOf } from '../library/coverage.js';
import { muxGraphs, muxStarts } from '../mux/starts.js';
import { depthBound, type MapOptions } from '../options.js';
import type { Graph } from '../search/index.js';
import { complementOf } from '../two-level/map-two-level.js';
import { mapGraph } from './map-graph.js';
import { Matcher } from './match.js';

const MUX_STEPS = { fast: 2e6, normal: 1e8, high: 1e9 };

/** Two-level forms of up to this many terms are tried for their area, and for their depth. */
const TERMS_FOR_AREA = 100;
const TERMS_FOR_DEPTH = 1000;

/** The sum of products and the product of sums, where they are small enough. */
function twoLevelGraphs(logic: Logic, terms: number, shouldStop?: () => boolean): Graph[] {
  return [logic, complementOf(logic)].flatMap((form, complemented) => {
    const flat = flatten(form, terms);
    if (!flat || flat.on.size > 10 * terms) return [];
    const { cover } = minimize(flat, { effort: 'fast', shouldStop });
    const aig = new Aig(cover.inputs);
    return cover.size > terms
      ? []
      : [{ aig, outputs: coverLiterals(aig, cover, aig.inputs).map((sum) => sum ^ complemented) }];
  });
}

/** Netlists that implement the logic in a set of cells, from its optimized graphs and other forms. There is at least one. */
export function startingNetlists(
  logic: Logic,
  optimized: readonly Graph[],
  context: Context,
  options: MapOptions,
): Netlist[] {
  const { cells } = context;
  const { effort = 'normal', shouldStop } = options;
  const maxDepth = depthBound(options);
  const coverage = coverageOf(logic, cells, options);
  const terms = maxDepth < Infinity ? TERMS_FOR_DEPTH : effort === 'fast' ? 0 : TERMS_FOR_AREA;
  const graphs = [
    ...optimized,
    ...(cells.selectBits > 0 && !shouldStop?.() ? muxGraphs(logic, optimized[0]) : []),
    ...(terms > 0 ? twoLevelGraphs(logic, terms, shouldStop) : []),
    ...(coverage?.graphs() ?? []),
  ];
  const map = (set: CellSet): Netlist[] => {
    const matcher = new Matcher(set);
    const netlists: Netlist[] = [];
    for (const graph of graphs) {
      const netlist = netlists.length > 0 && shouldStop?.() ? undefined : mapGraph(graph, set, matcher, maxDepth);
      if (netlist) netlists.push(netlist);
    }
    return netlists;
  };
  const mapped = map(cells);
  if (cells.selectBits === 0) return mapped.length > 0 || !coverage ? mapped : coverage.mapWithStandIns(map);
  return [...mapped, ...muxStarts(logic, { ...context, maxDepth }, new Budget(MUX_STEPS[effort], shouldStop))];
}
