import { chain, codesFor, type CostModel, type Encoding, leastBits, reduceStates, type Reduction } from '#fsm';
import { DiagnosticError, type FlipFlopKind, indices, Random } from '#ir';
import type { MapOptions } from '#mapping';
import type { Context } from '../context.js';
import { costModel, MOST_ONE_HOT, MOST_SEARCHED_ROWS, type Plan, planFor, type Start, startsFor } from './plan.js';
import { bestOutcome, compareOutcomes, orRefusal, type Outcome } from '../ranking.js';
import { type Candidate, realize, tableOf } from './realize.js';
import type { Subject } from './subject.js';

/** The most reductions to try of a partly specified machine, and the work that each after the first may take. */
const REDUCTIONS = 4;
const RIVAL_BUDGET = 2e6;

/** The share of a search's work that goes into the sketch for codes that are fixed. */
const SKETCH_SHARE = 0.2;

/** How many times as long as a first search a later one is. */
const LATER_ROUND = 5;

function isSearchable({ machine }: Reduction): boolean {
  return machine.transitions.length <= MOST_SEARCHED_ROWS;
}

function withoutRefusals(found: readonly (Candidate | DiagnosticError)[]): Candidate[] {
  return found.filter((each): each is Candidate => !(each instanceof DiagnosticError));
}

/** The candidates that differ, those with the least estimate and then the shortest codes first. */
function byEstimate(candidates: readonly Candidate[]): Candidate[] {
  const score = ({ estimate = Number.MAX_SAFE_INTEGER }: Candidate): number => Math.round(100 * estimate);
  const sorted = candidates.toSorted(
    (left, right) => score(left) - score(right) || left.codes[0].length - right.codes[0].length,
  );
  const keys = sorted.map(({ codes, flipFlop }) => `${flipFlop} ${codes.join()}`);
  return sorted.filter((_, at) => keys.indexOf(keys[at]) === at);
}

/**
 * Chooses a machine's states, codes and flip-flops. Candidates come from annealing on an estimate, are ranked by a quick
 * run of the real mapper, and only the best get the build's full effort.
 */
export class EncodingChooser {
  private readonly context: Context;
  private readonly subject: Subject;
  private readonly target: MapOptions;
  private readonly kinds: readonly FlipFlopKind[];
  private readonly model: CostModel;
  private readonly twoLevel: boolean;
  /** The machine with the fewest states, then as written if that has more, then other reductions. */
  private readonly variants: readonly Reduction[];
  private readonly plan: Plan;

  constructor(context: Context, subject: Subject, target: MapOptions, kinds: readonly FlipFlopKind[]) {
    this.context = context;
    this.subject = subject;
    this.target = target;
    this.kinds = kinds;
    this.model = costModel(target);
    this.twoLevel = typeof this.model === 'string';
    this.variants = this.findVariants();
    this.plan = planFor(this.variants[0].machine, context.search.effort ?? 'normal');
  }

  /** The best circuit with one encoding, on the reduced machine or the one as written. */
  async named(encoding: Encoding | 'given'): Promise<Outcome> {
    const { written } = this.subject;
    const variants =
      encoding === 'given' ? [written] : this.variants.filter((each, at) => at === 0 || each === written);
    const found = await Promise.all(
      this.kinds.flatMap((kind) => variants.map((states) => orRefusal(this.fixed(encoding, states, kind)))),
    );
    const candidates = withoutRefusals(found);
    return candidates.length > 0
      ? this.judge(candidates, Math.min(1, this.plan.finalists))
      : (found[0] as DiagnosticError);
  }

  async searched(): Promise<Outcome> {
    const { plan, kinds, twoLevel } = this;
    const { given, written } = this.subject;
    const [reduced] = this.variants;
    const { length } = reduced.classes;
    const bits = leastBits(length);
    const variants = this.variants.filter(
      (each) => isSearchable(each) && (!twoLevel || leastBits(each.classes.length) === bits),
    );
    const isSearched = length > 1 && isSearchable(reduced);
    const random = new Random(this.context.search.seed ?? 1);
    const starts = isSearched
      ? startsFor(variants, this.model, Math.ceil(plan.searches / Math.sqrt(kinds.length)))
      : [];
    const first = kinds.flatMap((kind) => [
      this.fixed('binary', reduced, kind),
      ...(length > 2 && !isSearched ? [this.fixed('gray', reduced, kind)] : []),
      ...(length > 1 && length <= MOST_ONE_HOT && !twoLevel ? [this.fixed('one-hot', reduced, kind)] : []),
      ...(given && (!twoLevel || given[0].length === bits) ? [this.fixed('given', written, kind)] : []),
      ...starts.map((start) => this.search('searched', start, kind, plan.budget, random.word())),
    ]);
    const found = withoutRefusals(await Promise.all(first.map(orRefusal)));
    for (const count of isSearched ? plan.rounds : []) {
      const leaders = byEstimate(found)
        .filter(({ states }) => variants.includes(states))
        .slice(0, count);
      const again = leaders.map(({ states, codes, flipFlop }, rank) => {
        const start = { states, start: codes, spareBits: twoLevel ? 0 : 1, heat: rank % 2 === 0 ? 0.6 : 1 };
        return this.search('searched', start, flipFlop, LATER_ROUND * plan.budget, random.word());
      });
      found.push(...(await Promise.all(again)));
    }
    // The estimate does not see what unused codes cost, nor the logic around the machine, so there short codes get a try.
    const ranking = byEstimate(found);
    const { settings, design } = this.context;
    const tries = settings.safe ? plan.shortlist : Math.min(1, design.registers.length);
    const shortest = ranking.filter(({ codes }) => codes[0].length === bits).slice(0, tries);
    const unestimated = ranking.filter(({ estimate }) => estimate === undefined);
    return this.judge([...new Set([...ranking.slice(0, plan.shortlist), ...shortest, ...unestimated])], plan.finalists);
  }

  private findVariants(): Reduction[] {
    const { search, settings } = this.context;
    const { written } = this.subject;
    const reduce = (seed: number, budget?: number): Reduction =>
      chain(written, reduceStates(written.machine, { ...search, seed, budget }));
    const { seed = 1 } = search;
    const reduced = reduce(seed);
    if (reduced.classes.length === written.classes.length) return [reduced];
    const variants = new Map([reduced, written].map((each) => [JSON.stringify(each), each]));
    const wantsRivals = (settings.encoding ?? 'auto') === 'auto' && written.machine.transitions.length <= 200;
    for (let attempt = 1; wantsRivals && attempt < REDUCTIONS; attempt++) {
      const rival = reduce(seed + attempt, RIVAL_BUDGET);
      const key = JSON.stringify(rival);
      if (!variants.has(key)) variants.set(key, rival);
    }
    return [...variants.values()];
  }

  private async fixed(encoding: Encoding | 'given', states: Reduction, flipFlop: FlipFlopKind): Promise<Candidate> {
    const { seed = 1 } = this.context.search;
    const start = encoding === 'given' ? (this.subject.given ?? []) : encoding;
    if (isSearchable(states)) {
      return this.search(
        encoding,
        { states, start, spareBits: 0, heat: 0 },
        flipFlop,
        SKETCH_SHARE * this.plan.budget,
        seed,
      );
    }
    return {
      encoding,
      states,
      flipFlop,
      codes: typeof start === 'string' ? codesFor(states.machine, start, seed) : start,
    };
  }

  private async search(
    encoding: string,
    { states, ...start }: Start,
    flipFlop: FlipFlopKind,
    budget: number,
    seed: number,
  ): Promise<Candidate> {
    const { context, model, twoLevel } = this;
    const task = { ...start, machine: tableOf(context, states), flipFlop, model, budget, seed };
    return { ...(await context.pool.run('codes', task)), encoding, states, flipFlop, fromTerms: twoLevel };
  }

  /** Maps all candidates quickly, and then the best of them in full. */
  private async judge(candidates: readonly Candidate[], finalists: number): Promise<Outcome> {
    const { context, subject, target } = this;
    const mapAll = (some: readonly Candidate[], options: MapOptions): Promise<Outcome[]> =>
      Promise.all(some.map((candidate) => orRefusal(realize(context, subject, candidate, options))));
    const quick = candidates.length > finalists ? await mapAll(candidates, { ...target, effort: 'fast' }) : [];
    const leaders = indices(quick.length)
      .sort((left, right) => compareOutcomes(quick[left], quick[right], target))
      .slice(0, context.search.shouldStop?.() ? 0 : finalists);
    const chosen = quick.length > 0 ? leaders.map((at) => candidates[at]) : candidates;
    const freer = chosen.flatMap((candidate) => (candidate.fromTerms ? { ...candidate, fromTerms: false } : []));
    return bestOutcome([...(await mapAll([...chosen, ...freer], target)), ...quick], target);
  }
}
