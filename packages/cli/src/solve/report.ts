import { type Formula, type Listing, type Solved } from '#analysis';
import { type EquationSystem, indices } from '#ir';
import { sumText } from '../terminal/sections.js';

/** A formula for each unknown. `null` stands for one that is too long to give. */
export type NamedSolution = Readonly<Record<string, string | null>>;

/** What `gatewright solve --json` prints, as docs/solve.md describes it. A number that can be huge is a string. */
export interface SolveReport {
  readonly unknowns: readonly string[];
  readonly generators: readonly string[];
  readonly verdict: Solved['verdict'];
  /** The consistency condition says that this is 0. */
  readonly forbidden: string | null;
  readonly atoms: string;
  readonly allowedAtoms: string;
  readonly count?: string;
  readonly factors?: readonly { readonly cells: string; readonly atoms: string }[];
  readonly parameters?: string;
  readonly general?: { readonly parameters: readonly string[]; readonly solution: NamedSolution };
  readonly particular?: Listing<NamedSolution>;
  readonly map?: readonly (string | null)[];
  /** The fields that a cap has left out. */
  readonly cut: readonly string[];
}

/** `p1`, `p2` and so on, under another letter if the equations have such names of their own. */
function parameterNames(count: number, taken: readonly string[]): string[] {
  const isFree = (stem: string): boolean =>
    !taken.some((name) => name.startsWith(stem) && /^\d+$/.test(name.slice(stem.length)));
  let stem = [...'pqrstuvw'].find(isFree) ?? 'p';
  while (!isFree(stem)) stem += 'p';
  return indices(count).map((at) => `${stem}${at + 1}`);
}

export function solveReportOf(
  { generators, unknowns }: EquationSystem,
  { verdict, forbidden, atoms, allowedAtoms, solutions }: Solved,
): SolveReport {
  const text = (formula: Formula, names: readonly string[] = generators): string | null =>
    formula ? sumText(formula, names) : null;
  const named = (formulas: readonly Formula[], names?: readonly string[]): NamedSolution =>
    Object.fromEntries(unknowns.map((unknown, at) => [unknown, text(formulas[at], names)]));
  const head = {
    unknowns,
    generators,
    verdict,
    forbidden: text(forbidden),
    atoms: `${atoms}`,
    allowedAtoms: `${allowedAtoms}`,
  };
  if (verdict === 'unsatisfiable') return { ...head, count: '0', cut: [] };
  const parameters = solutions?.general
    ? parameterNames(Number(solutions.parameters), [...generators, ...unknowns])
    : [];
  const rest = {
    count: solutions?.count?.toString(),
    factors: solutions?.factors.map((factor) => ({ cells: `${factor.cells}`, atoms: `${factor.atoms}` })),
    parameters: solutions?.parameters.toString(),
    general: solutions?.general && { parameters, solution: named(solutions.general, [...generators, ...parameters]) },
    particular: solutions?.particular && {
      ...solutions.particular,
      items: solutions.particular.items.map((solution) => named(solution)),
    },
    map: solutions?.map?.map((cell) => text(cell)),
  };
  return {
    ...head,
    ...rest,
    cut: Object.entries(rest).flatMap(([field, value]) => (value === undefined ? field : [])),
  };
}
