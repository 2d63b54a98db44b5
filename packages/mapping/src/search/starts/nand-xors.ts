import { Aig, type Literal } from '#ir';
import type { Graph } from '../network/network.js';
import { xorOperands } from '../network/xor.js';

/**
 * Writes each exclusive OR as four NANDs that need no inverter. It takes one AND node more than the usual form, so only
 * a NAND target starts from it.
 */
export function nandXors({ aig: source, outputs }: Graph): Graph {
  const aig = new Aig(source.inputs.length);
  const images = new Int32Array(source.size);
  const image = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
  const xor = (left: Literal, right: Literal): Literal => {
    const [first, second] = [left, right].map((literal) => (literal & ~1) | Number(aig.isAnd(literal >> 1)));
    const notBoth = aig.and(first, second) ^ 1;
    return aig.or(aig.and(first, notBoth), aig.and(second, notBoth)) ^ ((left ^ first ^ right ^ second) & 1);
  };
  for (const node of source.cone(outputs)) {
    const operands = source.isAnd(node) && xorOperands(source, node);
    if (operands) images[node] = xor(image(operands[0]), image(operands[1]));
    else if (source.isAnd(node)) images[node] = aig.and(image(source.left(node)), image(source.right(node)));
    else images[node] = aig.inputs[source.inputIndex(node)];
  }
  return { aig, outputs: outputs.map(image) };
}
