import { type Design, DiagnosticError, type Logic, type Relation } from '#ir';
import { type Choice, isBetter, type MapOptions, mapRelation, type Statistics } from '#mapping';
import { type Context, map, type MappedLogic } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { orRefusal } from '../ranking.js';
import { type Changes, changesOf } from './changes.js';
import { choiceOf } from './choice.js';

/** What tolerances changed and saved, as the report gives it. */
export interface Approximation extends Changes {
  /** The size of the exact function, built with the same options. Absent if the design has no such circuit. */
  readonly exact?: Statistics;
  readonly savedCells?: number;
}

/** How one kind of circuit is made, and which of two is better. */
export interface Builder<Result extends MappedLogic> {
  forChoice(choice: Choice): Promise<Result>;
  forFunction(logic: Logic): Promise<Result>;
  isBetter(first: Result, second: Result): boolean;
}

/** Builds a relation. With tolerances it also builds the exact function, and takes that unless it gains by leaving it. */
export async function buildRelation<Result extends MappedLogic>(
  design: Design,
  relation: Relation,
  builder: Builder<Result>,
): Promise<{ mapping: Result; approximation?: Approximation }> {
  const choice = choiceOf(design, relation);
  const [chosen, attempt] = await Promise.all([
    builder.forChoice(choice),
    choice.relation.exact && orRefusal(builder.forFunction(choice.relation.exact)),
  ]);
  const exact = attempt instanceof DiagnosticError ? undefined : attempt;
  const mapping = exact && !builder.isBetter(chosen, exact) ? { ...exact, optimal: false } : chosen;
  if (relation.tolerances.length === 0) return { mapping };
  const { tolerances, ...changes } = changesOf(design, relation.tolerances, choice.relation, mapping.netlist);
  const savedCells = exact && exact.statistics.cells - mapping.statistics.cells;
  return { mapping, approximation: { tolerances, exact: exact?.statistics, savedCells, ...changes } };
}

/** Takes a design with a relation to the cells of a target. */
export async function synthesizeRelation(context: Context, relation: Relation, target: MapOptions): Promise<Synthesis> {
  const { design, search, pool } = context;
  const built = await buildRelation<MappedLogic>(design, relation, {
    forChoice: (choice) => mapRelation(choice, { ...search, ...target }, (task) => pool.run('mapping', task)),
    forFunction: (logic) => map(context, logic, target),
    isBetter: (first, second) => isBetter(first, second, target),
  });
  return { ...built, flipFlops: [] };
}
