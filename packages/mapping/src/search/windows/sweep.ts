import { indices, type Literal, Random, TRUE } from '#ir';
import { anneal, type AnnealOptions } from '../anneal/anneal.js';
import type { Network, NetworkNode } from '../network/network.js';
import { needsInverter, type Technology } from '../network/technology.js';
import { allPatterns, type Patterns } from '../simulation/patterns.js';
import { careSets } from './care-sets.js';
import { type Place, Surroundings } from './surroundings.js';

export interface WindowOptions extends Pick<
  AnnealOptions,
  'technology' | 'freedom' | 'budget' | 'seed' | 'shouldStop'
> {
  readonly maxDepth: number;
}

const GATE_WINDOW_INPUTS = 9;
const LUT_WINDOW_INPUTS = 12;
const WINDOW_NODES = 80;

/** The search for a window's don't-cares may add this share to the window's work. */
const DONT_CARE_SHARE = 0.3;

/** The work that pays for one node of a window's neighbourhood, and the sizes that are worth having. */
const NEIGHBOUR_WORK = 10_000;
const FEWEST_NEIGHBOURS = 20;
const MOST_NEIGHBOURS = 200;

/** The nodes that the outputs depend on, in depth-first order, so that a run of them is a piece that hangs together. */
function sortDepthFirst({ inputs, nodes, outputs }: Network): Network {
  const images = Int32Array.from({ length: 1 + inputs + nodes.length }, (_, signal) => (signal > inputs ? -1 : signal));
  const image = (literal: Literal): Literal => 2 * images[literal >> 1] + (literal & 1);
  const sorted: NetworkNode[] = [];
  const pending = outputs.toReversed();
  while (pending.length > 0) {
    const signal = pending[pending.length - 1] >> 1;
    const node = nodes[signal - inputs - 1];
    const waiting = images[signal] < 0 ? node.fanins.filter((fanin) => images[fanin >> 1] < 0) : [];
    if (waiting.length > 0) pending.push(Math.max(...waiting));
    else {
      if (images[signal] < 0) images[signal] = inputs + sorted.push({ ...node, fanins: node.fanins.map(image) });
      pending.pop();
    }
  }
  return { inputs, nodes: sorted, outputs: outputs.map(image) };
}

/** One pass over a network that rebuilds it window by window, each window being a run of its nodes. */
class Sweep {
  private readonly source: Network;
  private readonly options: WindowOptions;
  private readonly technology: Technology;
  /** For each literal of the source, the last node that reads it (past the end for an output), and when it is due. */
  private readonly lastReaders: Int32Array;
  private readonly due: Float64Array;
  /** For each signal of the source, its literal in the result. */
  private readonly images: Int32Array;
  private readonly nodes: NetworkNode[] = [];
  /** For each signal of the result. */
  private readonly depths: number[];
  private readonly surroundings: Surroundings;

  constructor(source: Network, options: WindowOptions) {
    const { inputs, nodes, outputs } = (this.source = source);
    this.options = options;
    this.technology = options.technology;
    this.images = Int32Array.from({ length: 1 + inputs + nodes.length }, (_, signal) => 2 * signal);
    this.depths = new Array<number>(1 + inputs).fill(0);
    this.surroundings = new Surroundings(source, options.freedom?.cares, this.nodes, (literal) => this.image(literal));
    this.lastReaders = new Int32Array(2 * this.images.length).fill(-1);
    const due = (this.due = new Float64Array(2 * this.images.length).fill(Infinity));
    const read = (literal: Literal, reader: number, time: number): void => {
      this.lastReaders[literal] = Math.max(this.lastReaders[literal], reader);
      due[literal] = Math.min(due[literal], time);
    };
    for (const output of outputs) read(output, nodes.length, options.maxDepth);
    for (let index = nodes.length - 1; index >= 0; index--) {
      const plain = 2 * (inputs + 1 + index);
      const time = Math.min(due[plain] - this.inverter(plain), due[plain + 1] - this.inverter(plain + 1)) - 1;
      for (const fanin of nodes[index].fanins) read(fanin, index, time);
    }
  }

  run(): Network {
    const { inputs, nodes, outputs } = this.source;
    const inputLimit = this.technology.lutSize > 0 ? LUT_WINDOW_INPUTS : GATE_WINDOW_INPUTS;
    // The first window's length varies with the seed, so that the seams fall elsewhere in each pass.
    for (let start = 0, limit = 1 + ((this.options.seed >>> 0) % WINDOW_NODES); start < nodes.length;) {
      const leaves = new Set<number>();
      let end = start;
      for (; end < nodes.length && end - start < limit; end++) {
        const added = nodes[end].fanins.map((fanin) => fanin >> 1).filter((signal) => signal <= inputs + start);
        if (new Set([...leaves, ...added]).size > inputLimit) break;
        for (const signal of added) leaves.add(signal);
      }
      this.rebuild(start, end, [...leaves]);
      [start, limit] = [end, WINDOW_NODES];
    }
    return sortDepthFirst({ inputs, nodes: this.nodes, outputs: outputs.map((literal) => this.image(literal)) });
  }

  private rebuild(start: number, end: number, leaves: readonly number[]): void {
    const { source, technology, options } = this;
    const first = source.inputs + 1 + start;
    // Each input of the window is a signal of the result, in the polarity that takes no inverter.
    const sources = [...new Set(leaves.map((leaf) => this.images[leaf] & ~1))]
      .filter((literal) => literal > TRUE)
      .map((literal) => literal ^ this.inverter(literal))
      .sort((left, right) => left - right);
    const local = (literal: Literal): Literal => {
      if (literal >> 1 >= first) return literal - 2 * (first - 1 - sources.length);
      const image = this.image(literal);
      const input = sources.findIndex((other) => other >> 1 === image >> 1);
      return input < 0 ? image : 2 * (input + 1) + (image ^ sources[input]);
    };
    const shared = [...leaves, ...indices(end - start).map((index) => first + index)]
      .flatMap((signal) => [2 * signal, 2 * signal + 1])
      .filter((literal) => this.lastReaders[literal] >= end);
    const window: Network = {
      inputs: sources.length,
      nodes: source.nodes.slice(start, end).map((node) => ({ ...node, fanins: node.fanins.map(local) })),
      outputs: shared.map(local),
    };
    const dualRailInputs = sources.filter((literal) => literal >> 1 <= (technology.dualRailInputs ?? 0)).length;
    const arrivals = sources.map((literal) => this.depths[literal >> 1]);
    const budget = (options.budget * (end - start)) / source.nodes.length;
    const place = { first, end: first + end - start, leaves: sources, outputs: shared.map((literal) => literal >> 1) };
    const annealed = anneal(window, {
      technology: { ...technology, dualRailInputs },
      patterns: this.patternsAt(place, DONT_CARE_SHARE * budget),
      budget,
      seed: options.seed + start,
      timing: options.maxDepth < Infinity ? { arrivals, deadlines: shared.map((at) => this.due[at]) } : undefined,
      shouldStop: options.shouldStop,
    });
    const results = this.append(annealed?.network ?? window, sources);
    shared.forEach((literal, at) => {
      if (literal >> 1 >= first) this.images[literal >> 1] = results[at] ^ (literal & 1);
    });
  }

  private patternsAt(place: Place, budget: number): Patterns {
    const { seed, shouldStop } = this.options;
    const patterns = allPatterns(place.leaves.length, place.outputs.length);
    const size = Math.min(MOST_NEIGHBOURS, Math.floor(budget / NEIGHBOUR_WORK));
    if (size < FEWEST_NEIGHBOURS || shouldStop?.()) return patterns;
    const cares = careSets(this.surroundings.around(place, size), budget, new Random(seed + place.first));
    return { ...patterns, cares: cares.map(({ words }) => words) };
  }

  private append({ nodes, outputs }: Network, sources: readonly Literal[]): Literal[] {
    const images = [0, ...sources];
    const image = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
    for (const node of nodes) {
      const fanins = node.fanins.map(image);
      images.push(2 * (this.source.inputs + this.nodes.push({ ...node, fanins })));
      this.depths.push(1 + Math.max(0, ...fanins.map((fanin) => this.depths[fanin >> 1] + this.inverter(fanin))));
    }
    return outputs.map(image);
  }

  private image(literal: Literal): Literal {
    return this.images[literal >> 1] ^ (literal & 1);
  }

  private inverter(literal: Literal): number {
    return Number(needsInverter(this.technology, this.source.inputs, literal));
  }
}

/**
 * Anneals a network of any size in small windows. A window may change a signal that leaves it, but the change ends within
 * a few nodes or at an output's don't-cares: the proof of a multiplier needs inner signals that still equal the original's.
 */
export function annealWindows(network: Network, options: WindowOptions): Network {
  return new Sweep(sortDepthFirst(network), options).run();
}
