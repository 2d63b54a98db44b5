import { type Effort, type Logic, Random, type SearchOptions, TRUE, unlessOverflow } from '#ir';
import type { Freedom } from './anneal/checker.js';
import { careGraph, depthFirstOrder, type Diagram, diagramOfLogic } from './diagrams/diagram.js';
import { invertInputs } from './network/dual.js';
import { type Graph, graphOfNetwork, networkOfGraph } from './network/network.js';
import { AND_NODES, measureNetwork } from './network/technology.js';
import { firstPatterns, type Patterns } from './simulation/patterns.js';
import { balance } from './starts/balance.js';
import { arithmeticGraphs, startingGraphs } from './starts/starts.js';
import type { SearchResult } from './task.js';

/** What an effort allows. */
interface Plan {
  /** The work for each AND node of the smallest start, and the most nodes that are paid for. */
  readonly workPerNode: number;
  readonly paidNodes: number;
  /** How many candidates run in each round of a race. */
  readonly fields: readonly number[];
  /** The share of the work for a LUT target that goes into the graphs before they are mapped. */
  readonly graphShare: number;
  readonly diagramNodes: number;
  readonly siftBudget: number;
}

const PLANS: Readonly<Record<Effort, Plan>> = {
  fast: { workPerNode: 3e5, paidNodes: 20_000, fields: [3, 1], graphShare: 0, diagramNodes: 3e5, siftBudget: 1e5 },
  normal: {
    workPerNode: 6e6,
    paidNodes: 1500,
    fields: [8, 4, 2, 1],
    graphShare: 0.2,
    diagramNodes: 1e6,
    siftBudget: 1e6,
  },
  high: {
    workPerNode: 6e7,
    paidNodes: 1500,
    fields: [12, 6, 4, 2, 2],
    graphShare: 0.2,
    diagramNodes: 2e6,
    siftBudget: 5e6,
  },
};

/** Below this many nodes the work shrinks with the square of the size, as the optimum is soon found. */
const SMALL_NODES = 80;

/** With more inputs than this and no don't-cares, a graph is most likely arithmetic, for which windows are enough. */
const WIDE_INPUTS = 40;

/** Such a graph gets this share of the plan's work and diagram nodes. */
const WIDE_SHARE = 0.3;

/** What the races of one search start from. */
export interface Preparation {
  /** And-inverter graphs, smallest first. Those without patterns are worked on in windows. */
  readonly starts: readonly SearchResult[];
  readonly freedom?: Freedom;
  readonly plan: Plan;
  readonly budget: number;
}

/** Balances a graph until that gains nothing, and gives each stage. */
function shallowerStarts(start: SearchResult, shouldStop?: () => boolean): SearchResult[] {
  if (shouldStop?.()) return [];
  const balanced = { ...start, network: networkOfGraph(balance(graphOfNetwork(start.network))) };
  const gains = measureNetwork(balanced.network, AND_NODES).depth < measureNetwork(start.network, AND_NODES).depth;
  return gains ? [balanced, ...shallowerStarts(balanced, shouldStop)] : [];
}

function sample(diagram: Diagram, seed: number): { patterns?: Patterns; freedom?: Freedom } | undefined {
  return unlessOverflow(() => {
    const patterns = firstPatterns(diagram, new Random(seed));
    if (patterns.isComplete) return { patterns };
    return { patterns, freedom: { cares: networkOfGraph(careGraph(diagram)), order: diagram.order } };
  });
}

export function prepare(logic: Logic, options: SearchOptions, mindsDepth: boolean): Preparation {
  const { aig, values, cares, twoLevel } = logic;
  const { effort = 'normal', seed = 1, shouldStop } = options;
  const plan = PLANS[effort];
  const isWide = !twoLevel && aig.inputs.length > WIDE_INPUTS && cares.every((care) => care === TRUE);
  const share = isWide ? WIDE_SHARE : 1;
  const order = depthFirstOrder(aig, [...values, ...cares]);
  const isLinear = isWide && effort === 'fast';
  const diagram = isLinear ? undefined : diagramOfLogic(logic, order, share * plan.diagramNodes, plan.siftBudget);
  const { patterns, freedom } = (diagram && sample(diagram, seed)) ?? {
    freedom: { cares: networkOfGraph({ aig, outputs: cares }), order },
  };
  const start = (graph: Graph): SearchResult => ({ network: networkOfGraph(graph) });
  const starts = [
    ...(isWide ? arithmeticGraphs(logic, order).map(start) : []),
    ...(isLinear
      ? []
      : startingGraphs(logic, diagram, effort, shouldStop).map((graph) => ({ ...start(graph), patterns }))),
  ].sort((left, right) => left.network.nodes.length - right.network.nodes.length);
  const nodes = starts[0].network.nodes.length;
  const toBalance = mindsDepth ? starts.slice(0, Math.ceil(plan.fields[0] / 2)) : [];
  return {
    starts: [...starts, ...toBalance.flatMap((chosen) => shallowerStarts(chosen, shouldStop))],
    freedom,
    plan,
    budget: share * plan.workPerNode * Math.min(nodes, plan.paidNodes) * Math.min(1, nodes / SMALL_NODES),
  };
}

/** The same search for the dual function, whose NAND gates are the function's NOR gates. */
export function dualPreparation({ starts, freedom, ...rest }: Preparation): Preparation {
  return {
    ...rest,
    starts: starts.map(({ network, patterns }) => ({
      network: invertInputs(network, 1),
      patterns: patterns && { ...patterns, inputs: patterns.inputs.map((words) => words.map((word) => ~word)) },
    })),
    freedom: freedom && { ...freedom, cares: invertInputs(freedom.cares, 0) },
  };
}
