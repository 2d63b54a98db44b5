import {
  addWords,
  type Aig,
  bitLength,
  coverLiterals,
  DiagnosticError,
  FALSE,
  findWitness,
  indices,
  type Literal,
  type Logic,
  patternLiteral,
  TruthTable,
  type TwoLevelForm,
  unlessOverflow,
  type Word,
} from '#ir';
import { SatSolver } from '#solvers';

/** Up to here, trying every input is faster than a decision diagram. */
const FEW_INPUTS = 12;
const MAX_SIMULATED_INPUTS = 20;
const MAX_NODES = 8_000_000;

function isEverTrue(aig: Aig, root: Literal): boolean {
  const { length } = aig.inputs;
  const tables = indices(length).map((input) => TruthTable.variable(length, input).words);
  const rows = indices(2 ** Math.max(0, length - 5));
  return rows.some(
    (at) =>
      aig.simulate(
        [root],
        tables.map((words) => words[at]),
      )[0] !== 0,
  );
}

function isSatisfiable(aig: Aig, root: Literal, conflicts: number): boolean | undefined {
  const solver = new SatSolver();
  const images = new Map<number, number>();
  const image = (literal: Literal): number => (images.get(literal >> 1) ?? FALSE) ^ (literal & 1);
  for (const node of aig.cone([root])) {
    images.set(
      node,
      aig.isAnd(node) ? solver.addAnd(image(aig.left(node)), image(aig.right(node))) : solver.addVariable(),
    );
  }
  solver.addClause([image(root)]);
  const verdict = solver.solve([], { conflicts });
  return verdict === 'unknown' ? undefined : verdict === 'satisfiable';
}

/** Whether any input makes one of some literals true. */
function canBeTrue(aig: Aig, roots: readonly Literal[], fewInputs: number): boolean {
  const { length } = aig.inputs;
  const byDiagram = (root: Literal, nodeLimit: number): boolean | undefined =>
    unlessOverflow(() => findWitness(aig, root, nodeLimit) !== undefined);
  for (const root of roots) {
    const verdict = length > fewInputs ? byDiagram(root, Math.min(MAX_NODES, 200_000 + 20 * aig.size)) : undefined;
    if (verdict === undefined && length <= MAX_SIMULATED_INPUTS) return isEverTrue(aig, aig.any(roots));
    const settled =
      verdict ?? isSatisfiable(aig, root, 10_000) ?? byDiagram(root, MAX_NODES) ?? isSatisfiable(aig, root, 1_000_000);
    if (settled === undefined)
      throw new DiagnosticError('too-large', 'the result is too large to be checked, so it is not printed');
    if (settled) return true;
  }
  return false;
}

/** The sum of some products times their factors, in two's complement with just enough bits that it cannot wrap. */
function weightedSum(aig: Aig, terms: readonly { product: Literal; factor: bigint }[]): Word {
  const width = 1 + bitLength(terms.reduce((sum, { factor }) => sum + (factor < 0n ? -factor : factor), 0n));
  if (terms.length <= 1) {
    return indices(width).map((bit) => (terms[0] && (terms[0].factor >> BigInt(bit)) & 1n ? terms[0].product : FALSE));
  }
  const [left, right] = [terms.slice(0, terms.length >> 1), terms.slice(terms.length >> 1)]
    .map((half) => weightedSum(aig, half))
    .map((word) => indices(width).map((bit) => word[Math.min(bit, word.length - 1)]));
  return addWords(aig, left, right);
}

function parity(aig: Aig, terms: readonly Literal[]): Literal {
  if (terms.length <= 1) return terms[0] ?? FALSE;
  return aig.xor(parity(aig, terms.slice(0, terms.length >> 1)), parity(aig, terms.slice(terms.length >> 1)));
}

/** The value of each output of a form, as a number with its lowest bit first. */
function formWords(aig: Aig, { kind, cover, coefficients }: TwoLevelForm, columns: readonly Literal[]): Word[] {
  if (kind === 'sop' || kind === 'pos')
    return coverLiterals(aig, cover, columns).map((sum) => [sum ^ Number(kind === 'pos')]);
  const products = indices(cover.size).map((cube) => patternLiteral(aig, cover.inputPattern(cube), columns));
  return indices(cover.outputs).map((output) => {
    const cubes = indices(cover.size).filter((cube) => cover.feeds(cube, output));
    if (!coefficients)
      return [
        parity(
          aig,
          cubes.map((cube) => products[cube]),
        ),
      ];
    return weightedSum(
      aig,
      cubes.map((cube) => ({ product: products[cube], factor: BigInt(coefficients[cube][output]) })),
    );
  });
}

/**
 * Proves that a form has the specified value wherever there is one, on every input if they are few and else by decision diagrams or SAT. It shares no
 * code with the minimizer's cube algorithms. `columns` gives the literal behind each input column of the form.
 */
export function checkForm(
  { aig, values, cares }: Logic,
  form: TwoLevelForm,
  columns: readonly Literal[] = aig.inputs,
): void {
  const wrong = formWords(aig, form, columns).map(([lowest, ...higher], output) => {
    const differs = aig.xor(lowest ^ Number(form.inverted?.[output] === true), values[output]);
    return aig.and(cares[output], aig.any([differs, ...higher]));
  });
  // The partial sums of an arithmetic form have huge diagrams.
  if (canBeTrue(aig, wrong, form.coefficients ? MAX_SIMULATED_INPUTS : FEW_INPUTS))
    throw new Error('the result differs from the specification');
}
