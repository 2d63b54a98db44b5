import { type Cover, indices, intersectPatterns, type Pattern, withColumn } from '#ir';
import { outputCover } from '../cubes/outputs.js';
import { absorb, patternsOf } from '../cubes/pattern.js';
import { allPrimes } from '../exact/primes.js';

const PRIME_LIMITS = { work: 3e6, primes: 2000 };

export interface HazardFreeSum {
  readonly terms: readonly Pattern[];
  /** Whether these are all the primes. If not, the sum is free of hazards only where one input changes. */
  readonly complete: boolean;
}

/** Two adjacent points of a sum lie in one of its terms, or in the consensus of two. */
function withConsensus(terms: readonly Pattern[]): Pattern[] {
  const all = new Set(terms);
  terms.forEach((left, at) => {
    for (const right of terms.slice(0, at)) {
      const opposed = [...left].findIndex(
        (digit, column) => digit + right[column] === '01' || digit + right[column] === '10',
      );
      const consensus =
        opposed < 0 ? undefined : intersectPatterns(withColumn(left, opposed, '-'), withColumn(right, opposed, '-'));
      if (consensus !== undefined) all.add(consensus);
    }
  });
  return absorb([...all]);
}

/**
 * For each output of a cover, a sum for the same function that has no static logic hazard, however many inputs change:
 * that of all its primes. Eichelberger, "Hazard detection in combinational and sequential switching circuits", 1965.
 */
export function hazardFreeSums(cover: Cover): HazardFreeSum[] {
  return indices(cover.outputs).map((output) => {
    const on = outputCover(cover, output);
    const primes = allPrimes({ on }, PRIME_LIMITS);
    return {
      terms: primes ? patternsOf(primes).sort() : withConsensus(patternsOf(on)),
      complete: primes !== undefined,
    };
  });
}
