import { anneal, type Annealed } from './anneal/anneal.js';
import type { Freedom } from './anneal/checker.js';
import { graphOfNetwork, type Network, networkOfGraph } from './network/network.js';
import { measureNetwork, type Technology } from './network/technology.js';
import type { Patterns } from './simulation/patterns.js';
import { annealWindows } from './windows/sweep.js';

/** One run of annealing, as plain data. Its result depends on nothing else. */
export interface SearchTask {
  readonly network: Network;
  readonly technology: Technology;
  readonly freedom?: Freedom;
  /** Without these, the network is worked on in windows. */
  readonly patterns?: Patterns;
  readonly maxDepth: number;
  readonly budget: number;
  readonly seed: number;
}

export type SearchResult = Annealed;

export type SearchRunner = (task: SearchTask) => Promise<SearchResult>;

/** A move takes time in proportion to the size of the network, and recurses as deep as it is. Beyond these, windows. */
const LARGEST_WHOLE = 10_000;
const DEEPEST_WHOLE = 1000;

function annealWhole(task: SearchTask, shouldStop?: () => boolean): Annealed | undefined {
  const { network, patterns, maxDepth } = task;
  if (!patterns || network.nodes.length > LARGEST_WHOLE) return undefined;
  if (measureNetwork(network, task.technology).depth > DEEPEST_WHOLE) return undefined;
  const timing = maxDepth < Infinity ? { arrivals: [], deadlines: network.outputs.map(() => maxDepth) } : undefined;
  return anneal(network, { ...task, patterns, timing, shouldStop });
}

export function runSearchTask(task: SearchTask, shouldStop?: () => boolean): SearchResult {
  if (shouldStop?.()) return { network: task.network, patterns: task.patterns };
  const result = annealWhole(task, shouldStop) ?? {
    network: annealWindows(task.network, { ...task, shouldStop }),
    patterns: task.patterns,
  };
  // Structural hashing sweeps up any constant or repeated gate that the last moves left.
  return task.technology.lutSize > 0 ? result : { ...result, network: networkOfGraph(graphOfNetwork(result.network)) };
}
