/** An edge of a decision diagram: twice a node's index, plus one if it is complemented. 0 and 1 are the constants. */
export type Edge = number;

/** A computation on decision diagrams outgrew the limit that it was given. */
export class BddOverflow extends Error {
  override readonly name: string = 'BddOverflow';
}

/** Work on a diagram recurses at least as deep as it has levels, and about 3,000 of them fill Node's call stack. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^Maximum call stack|^too much recursion/.test(error.message);
}

/** Runs a computation on decision diagrams, and gives undefined if it outgrows its limit. */
export function unlessOverflow<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof BddOverflow || isStackOverflow(error)) return undefined;
    throw error;
  }
}

const TERMINAL_LEVEL = 0x7fffffff;

const MAX_LEVELS = 4096;

function hash(first: number, second: number, third: number): number {
  const mixed = Math.imul(Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b) ^ third, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

/**
 * Shared, reduced, ordered binary decision diagrams with complemented edges. Variables are named by their level, 0 at
 * the top. A low edge is never complemented, so two functions are equal exactly when their edges are. Nodes are never
 * freed: a manager serves one computation.
 *
 * Brace, Rudell and Bryant, "Efficient implementation of a BDD package", DAC 1990.
 */
export class Bdd {
  /** The number of nodes made so far, with the terminal. */
  size: number = 1;
  private readonly nodeLimit: number;
  /** Level, low edge, high edge and next node of the same bucket. */
  private nodes: Int32Array = new Int32Array(4 * 256).fill(TERMINAL_LEVEL, 0, 1);
  private buckets: Int32Array = new Int32Array(256);
  /** A lossy cache of `ite`: three arguments and the result. */
  private cache: Int32Array = new Int32Array(4 * 256);

  /** Operations throw {@link BddOverflow} when they would need more than `nodeLimit` nodes. */
  constructor(nodeLimit: number = 2_000_000) {
    this.nodeLimit = nodeLimit;
  }

  variable(level: number): Edge {
    return this.node(level, 0, 1);
  }

  /** The level of a function's top variable; above every level for a constant. */
  level(edge: Edge): number {
    return this.nodes[(edge >> 1) << 2];
  }

  /** The cofactor for 0 of the variable at `level`, which is not below the function's top variable. */
  low(edge: Edge, level: number = this.level(edge)): Edge {
    return this.level(edge) === level ? this.nodes[((edge >> 1) << 2) + 1] ^ (edge & 1) : edge;
  }

  /** The cofactor for 1, as with {@link Bdd.low}. */
  high(edge: Edge, level: number = this.level(edge)): Edge {
    return this.level(edge) === level ? this.nodes[((edge >> 1) << 2) + 2] ^ (edge & 1) : edge;
  }

  /** The function with the given cofactors, which lie wholly below `level`. */
  node(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    if (low & 1) return this.node(level, low ^ 1, high ^ 1) ^ 1;
    const { nodes } = this;
    for (
      let node = this.buckets[hash(level, low, high) & (this.buckets.length - 1)];
      node;
      node = nodes[4 * node + 3]
    ) {
      if (nodes[4 * node] === level && nodes[4 * node + 1] === low && nodes[4 * node + 2] === high) return node << 1;
    }
    if (this.size > this.nodeLimit || level >= MAX_LEVELS) throw new BddOverflow();
    if (this.size === this.buckets.length) this.grow();
    const node = this.size++;
    this.nodes[4 * node] = level;
    this.nodes[4 * node + 1] = low;
    this.nodes[4 * node + 2] = high;
    this.link(node);
    return node << 1;
  }

  /** If-then-else, from which every other operation on two functions follows. */
  ite(condition: Edge, ifTrue: Edge, ifFalse: Edge): Edge {
    if (condition <= 1) return condition === 1 ? ifTrue : ifFalse;
    if (ifTrue >> 1 === condition >> 1) ifTrue = ifTrue === condition ? 1 : 0;
    if (ifFalse >> 1 === condition >> 1) ifFalse = ifFalse === condition ? 0 : 1;
    if (ifTrue === ifFalse) return ifTrue;
    if (ifTrue <= 1 && ifFalse <= 1) return condition ^ ifFalse;
    // Equal calls are brought to one standard triple, so that they meet in the cache.
    if (ifFalse === 0 && ifTrue < condition) return this.ite(ifTrue, condition, 0);
    if (ifTrue === 1 && ifFalse < condition) return this.ite(ifFalse, 1, condition);
    const swap = condition & 1;
    const first = swap ? ifFalse : ifTrue;
    const flip = first & 1;
    return this.expand(condition ^ swap, first ^ flip, (swap ? ifTrue : ifFalse) ^ flip) ^ flip;
  }

  and(left: Edge, right: Edge): Edge {
    return this.ite(left, right, 0);
  }

  or(left: Edge, right: Edge): Edge {
    return this.ite(left, 1, right);
  }

  xor(left: Edge, right: Edge): Edge {
    return this.ite(left, right ^ 1, right);
  }

  /** Quantifies away the variables whose levels are chosen. */
  exists(root: Edge, chosen: (level: number) => boolean): Edge {
    const known = new Map<Edge, Edge>();
    const visit = (edge: Edge): Edge => {
      if (edge <= 1) return edge;
      let result = known.get(edge);
      if (result === undefined) {
        const level = this.level(edge);
        const low = visit(this.low(edge));
        const high = visit(this.high(edge));
        result = chosen(level) ? this.or(low, high) : this.node(level, low, high);
        known.set(edge, result);
      }
      return result;
    };
    return visit(root);
  }

  /** The levels that are 1 in the first point of a function, or undefined if it has no point. */
  firstPoint(root: Edge): number[] | undefined {
    if (root === 0) return undefined;
    const ones: number[] = [];
    for (let edge = root; edge !== 1; edge = this.low(edge) || this.high(edge)) {
      if (this.low(edge) === 0) ones.push(this.level(edge));
    }
    return ones;
  }

  /** The number of nodes that some functions use, without the terminal. */
  countNodes(roots: readonly Edge[]): number {
    const seen = new Set(roots.map((edge) => edge >> 1)).add(0);
    for (const node of seen) seen.add(this.nodes[4 * node + 1] >> 1).add(this.nodes[4 * node + 2] >> 1);
    return seen.size - 1;
  }

  private expand(condition: Edge, ifTrue: Edge, ifFalse: Edge): Edge {
    const key = hash(condition, ifTrue, ifFalse) << 2;
    let { cache } = this;
    let slot = key & (cache.length - 1);
    if (cache[slot] === condition && cache[slot + 1] === ifTrue && cache[slot + 2] === ifFalse) return cache[slot + 3];
    const level = Math.min(this.level(condition), this.level(ifTrue), this.level(ifFalse));
    const low = this.ite(this.low(condition, level), this.low(ifTrue, level), this.low(ifFalse, level));
    const high = this.ite(this.high(condition, level), this.high(ifTrue, level), this.high(ifFalse, level));
    const result = this.node(level, low, high);
    cache = this.cache;
    slot = key & (cache.length - 1);
    cache[slot] = condition;
    cache[slot + 1] = ifTrue;
    cache[slot + 2] = ifFalse;
    cache[slot + 3] = result;
    return result;
  }

  private link(node: number): void {
    const { nodes, buckets } = this;
    const bucket = hash(nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]) & (buckets.length - 1);
    nodes[4 * node + 3] = buckets[bucket];
    buckets[bucket] = node;
  }

  private grow(): void {
    const grown = new Int32Array(2 * this.nodes.length);
    grown.set(this.nodes);
    this.nodes = grown;
    this.buckets = new Int32Array(2 * this.buckets.length);
    this.cache = new Int32Array(grown.length);
    for (let node = 1; node < this.size; node++) this.link(node);
  }
}
