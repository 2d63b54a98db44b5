import { type Aig, BddOverflow, Cover, type Edge, type Literal, type Pattern, withColumn } from '#ir';
import { diagramOf } from './completions.js';

/**
 * An exclusive sum for each output. At each node of its diagram, a function is the sum of any two of its cofactors and
 * their difference, so the dearest of the three is left out. Throws `BddOverflow` beyond `cubeLimit` cubes.
 *
 * Drechsler, "Pseudo-Kronecker expressions for symmetric functions", 1999.
 */
export function pseudoKronecker(aig: Aig, values: readonly Literal[], cubeLimit: number): Cover {
  const cover = new Cover(aig.inputs.length, values.length);
  values.forEach((value, output) => {
    const { bdd, edges, columns } = diagramOf(aig, value);
    const sizes = new Map<Edge, number>();
    const partsOf = (edge: Edge): Edge[] => [bdd.low(edge), bdd.high(edge), bdd.xor(bdd.low(edge), bdd.high(edge))];
    const sizeOf = (edge: Edge): number => {
      let size = edge <= 1 ? edge : sizes.get(edge);
      if (size === undefined) {
        // One call for each level, and no callback between them, is what fits the stack.
        const [low, high, both] = partsOf(edge);
        const [least, middle] = [sizeOf(low), sizeOf(high), sizeOf(both)].sort((left, right) => left - right);
        sizes.set(edge, (size = least + middle));
      }
      return size;
    };
    const list = (edge: Edge, cube: Pattern): void => {
      if (edge === 1) {
        cover.add(cube, '');
        cover.connect(cover.size - 1, output);
      }
      if (edge <= 1) return;
      const parts = partsOf(edge);
      const partSizes = parts.map(sizeOf);
      const dearest = partSizes.indexOf(Math.max(...partSizes));
      // The literal for each part when it is the cofactor for 0, that for 1, or the difference that is left out.
      const marks = [' -0', '- 1', '01 '][dearest];
      for (let at = 0; at < parts.length; at++) {
        if (at !== dearest) list(parts[at], withColumn(cube, columns[bdd.level(edge)], marks[at]));
      }
    };
    if (cover.size + sizeOf(edges[0]) > cubeLimit) throw new BddOverflow();
    list(edges[0], '-'.repeat(cover.inputs));
  });
  return cover;
}
