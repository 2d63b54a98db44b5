import type { Aig, Literal } from '#ir';

/** The two literals of which an AND node is the exclusive or, if it has the shape of one. */
export function xorOperands(aig: Aig, node: number): [Literal, Literal] | undefined {
  const [left, right] = [aig.left(node), aig.right(node)];
  if (!(left & right & 1) || !aig.isAnd(left >> 1) || !aig.isAnd(right >> 1)) return undefined;
  const [first, second] = [aig.left(left >> 1), aig.right(left >> 1)];
  return aig.left(right >> 1) === (first ^ 1) && aig.right(right >> 1) === (second ^ 1) ? [first, second] : undefined;
}
