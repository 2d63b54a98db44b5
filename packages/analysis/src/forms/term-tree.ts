import { type Pattern, withColumn } from '#ir';
import { type Listing, take } from '../listing.js';

/** Product terms that share their beginnings and their ends, so that they can be counted without being listed. */
export interface TermTree {
  readonly count: bigint;
  readonly column?: number;
  /** The terms for each digit of the column. A tree without branches is the constant `count`. */
  readonly branches?: readonly (readonly [digit: string, rest: TermTree])[];
}

export interface CountedTerms extends Listing<Pattern> {
  readonly count: bigint;
}

export function branching(column: number, branches: NonNullable<TermTree['branches']>): TermTree {
  return { count: branches.reduce((sum, [, { count }]) => sum + count, 0n), column, branches };
}

function* patternsOf(root: TermTree, width: number): Generator<Pattern> {
  const stack = [{ tree: root, pattern: '-'.repeat(width) }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { count, column = 0, branches } = top.tree;
    if (count === 0n) continue;
    if (!branches) yield top.pattern;
    for (const [digit, tree] of branches?.toReversed() ?? [])
      stack.push({ tree, pattern: withColumn(top.pattern, column, digit) });
  }
}

export function listTerms(tree: TermTree, width: number, limit: number): CountedTerms {
  return { count: tree.count, ...take(patternsOf(tree, width), limit) };
}
