import { compareScores, DiagnosticError, totalWidth } from '#ir';
import type { MapOptions } from '#mapping';
import type { Synthesis } from './implementation.js';

/** A circuit, or why there is none: one encoding may miss a limit that another meets. */
export type Outcome = Synthesis | DiagnosticError;

export function orRefusal<Result>(attempt: Promise<Result>): Promise<Result | DiagnosticError> {
  return attempt.catch((error: unknown) => {
    if (error instanceof DiagnosticError) return error;
    throw error;
  });
}

export function flipFlopCount({ flipFlops }: Synthesis): number {
  return totalWidth(flipFlops.map(({ signal }) => signal));
}

function scoreOf(outcome: Outcome, { goal }: MapOptions): number[] {
  if (outcome instanceof DiagnosticError) return [1];
  const { cost, statistics } = outcome.mapping;
  const { depth, transistors = 0 } = statistics;
  return [0, goal === 'depth' ? depth : 0, cost, flipFlopCount(outcome), transistors, depth];
}

/** Orders outcomes by the target's own measure of size, then by flip-flops and depth. */
export function compareOutcomes(left: Outcome, right: Outcome, target: MapOptions): number {
  return compareScores(scoreOf(left, target), scoreOf(right, target));
}

/** The first of the best outcomes. */
export function bestOutcome(outcomes: readonly Outcome[], target: MapOptions): Outcome {
  return outcomes.reduce((best, other) => (compareOutcomes(other, best, target) < 0 ? other : best));
}

/** The first of the best circuits. If there is none, the first refusal is thrown. */
export function bestOf(outcomes: readonly Outcome[], target: MapOptions): Synthesis {
  const best = bestOutcome(outcomes, target);
  if (best instanceof DiagnosticError) throw best;
  return best;
}
