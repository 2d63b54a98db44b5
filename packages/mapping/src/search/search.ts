import { DiagnosticError, type Logic, type Netlist, Random, type SearchOptions } from '#ir';
import { mapLuts } from './cuts/map-luts.js';
import { packForLuts } from './cuts/pack.js';
import { dualNetlist } from './network/dual.js';
import { type Graph, graphOfNetwork, networkOfGraph } from './network/network.js';
import { AND_NODES, netlistOfNetwork, type Technology } from './network/technology.js';
import { dualPreparation, type Preparation, prepare } from './prepare.js';
import { type Candidate, type Contest, race, rank } from './race.js';
import { nandXors } from './starts/nand-xors.js';
import { runSearchTask, type SearchResult, type SearchRunner } from './task.js';

export type SearchTarget = 'lut3' | 'lut4' | 'lut5' | 'lut6' | 'nand2' | 'nor2' | 'aig';

/** The best size after one step of the search, in AND nodes or in the target's cells. */
export interface Milestone {
  readonly step: string;
  readonly count: number;
  readonly unit: 'node' | 'cell';
}

export interface GraphSearchOptions extends SearchOptions {
  readonly onMilestone?: (milestone: Milestone) => void;
  readonly goal?: 'area' | 'depth';
}

export interface NetlistSearchOptions extends GraphSearchOptions {
  readonly target: SearchTarget;
  readonly maxDepth?: number;
  /** The complements of the inputs are free. */
  readonly dualRail?: boolean;
  /** No gate feeds more than one pin or output. It has no effect on LUTs. */
  readonly tree?: boolean;
}

/** A graph this many times as large as the smallest is not mapped. A factor of a few is usual for a good LUT structure. */
const LARGEST_MAPPED = 6;

type Search = (contest: Contest, preparation: Preparation, options: GraphSearchOptions) => Promise<Candidate[]>;

const searchGates: Search = async (contest, { starts, plan, budget }, { onMilestone }) => {
  onMilestone?.({ step: 'Restructuring', count: starts[0].network.nodes.length, unit: 'node' });
  const forNands = (start: SearchResult): SearchResult => {
    const other = { ...start, network: networkOfGraph(nandXors(graphOfNetwork(start.network))) };
    return rank(contest, [start, other])[0];
  };
  const entrants = contest.technology.nand ? starts.map(forNands) : starts;
  const ranking = await race(contest, entrants, { fields: plan.fields, budget });
  const count = ranking[0].cells;
  onMilestone?.(
    contest.technology.nand
      ? { step: 'Annealing', count, unit: 'cell' }
      : { step: 'Graph annealing', count, unit: 'node' },
  );
  return ranking;
};

/** Both the starts and what annealing makes of them are mapped: the fewest AND nodes need not be the fewest LUTs. */
const searchLuts: Search = async (contest, { starts, plan, budget }, { onMilestone, shouldStop }) => {
  const { technology, maxDepth } = contest;
  const { fields, graphShare } = plan;
  const graphContest = { ...contest, technology: AND_NODES, maxDepth: Infinity };
  onMilestone?.({ step: 'Restructuring', count: starts[0].network.nodes.length, unit: 'node' });
  let graphs = rank(graphContest, starts);
  if (graphShare > 0) {
    const annealed = await race(graphContest, starts, { fields: fields.slice(0, -1), budget: graphShare * budget });
    onMilestone?.({ step: 'Graph annealing', count: annealed[0].cells, unit: 'node' });
    graphs = rank(graphContest, [...annealed, ...starts]);
  }
  // The counterexamples that the best graph learned serve every network.
  const learned = graphs.find(({ patterns }) => patterns)?.patterns;
  const mapped = graphs.flatMap(({ network, patterns, cells }, place) => {
    const isHopeless = maxDepth === Infinity && cells > LARGEST_MAPPED * (graphs[0].cells + 10);
    if (place > 0 && (isHopeless || shouldStop?.())) return [];
    const graph = graphOfNetwork(network);
    const forms = [graph, packForLuts(graph, technology.lutSize)];
    return [...new Set([maxDepth, maxDepth > 0 ? Infinity : 0])].map((depth) => {
      const networks = forms.map((form) => ({ network: mapLuts(form, technology.lutSize, depth) }));
      return { network: rank(contest, networks)[0].network, patterns: patterns && learned };
    });
  });
  onMilestone?.({ step: 'Cut mapping', count: rank(contest, mapped)[0].cells, unit: 'cell' });
  const ranking = await race(contest, mapped, { fields, budget: (1 - graphShare) * budget });
  onMilestone?.({ step: 'Annealing', count: ranking[0].cells, unit: 'cell' });
  return ranking;
};

function inline({ shouldStop }: SearchOptions): SearchRunner {
  return async (task) => runSearchTask(task, shouldStop);
}

/** Small and-inverter graphs of different structure that each implement the logic, best first. */
export async function optimizedGraphs(
  logic: Logic,
  options: GraphSearchOptions = {},
  run: SearchRunner = inline(options),
): Promise<Graph[]> {
  const maxDepth = options.goal === 'depth' ? 0 : Infinity;
  const preparation = prepare(logic, options, maxDepth === 0);
  const { freedom, plan } = preparation;
  const contest = { technology: AND_NODES, freedom, maxDepth, random: new Random(options.seed ?? 1), run };
  const ranking = await searchGates(contest, preparation, options);
  return ranking.slice(0, plan.fields[0]).map(({ network }) => graphOfNetwork(network));
}

function technologyOf({ target, dualRail, tree }: NetlistSearchOptions, inputs: number): Technology {
  if (target.startsWith('lut')) return { lutSize: Number(target.slice(3)) };
  return { lutSize: 0, nand: target !== 'aig', dualRailInputs: dualRail ? inputs : 0, tree };
}

/**
 * Searches for the smallest netlist of LUTs or two-input gates that implements the logic. `run` may carry out several
 * tasks at once, on any thread; the result does not depend on that.
 */
export async function searchNetlist(
  logic: Logic,
  options: NetlistSearchOptions,
  run: SearchRunner = inline(options),
  prepared?: Preparation,
): Promise<Netlist> {
  const { target, goal, seed = 1, maxDepth: limit = Infinity } = options;
  const technology = technologyOf(options, logic.aig.inputs.length);
  const maxDepth = goal === 'depth' ? 0 : limit;
  const plain = prepared ?? prepare(logic, options, maxDepth < Infinity);
  const preparation = target === 'nor2' ? dualPreparation(plain) : plain;
  const contest = { technology, freedom: preparation.freedom, maxDepth, random: new Random(seed), run };
  const [best] = await (technology.lutSize > 0 ? searchLuts : searchGates)(contest, preparation, options);
  if (best.depth > limit) {
    throw new DiagnosticError(
      'depth-not-met',
      `found no ${target} circuit of depth ${limit}; the least depth found is ${best.depth}`,
      { help: `allow a depth of ${best.depth}, or search with more effort` },
    );
  }
  const netlist = netlistOfNetwork(best.network, technology);
  return target === 'nor2' ? dualNetlist(netlist) : netlist;
}
