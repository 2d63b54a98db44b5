import { binaryDigits, bitLength, indices } from '#ir';

/** A distinct string of `0` and `1` for each state, all of one length. A machine of one state needs no bit. */
export type Codes = readonly string[];

/** The fewest bits that tell `count` things apart. */
export function leastBits(count: number): number {
  return bitLength(BigInt(count - 1));
}

export function binaryCodes(states: number): Codes {
  return indices(states).map((state) => binaryDigits(BigInt(state), leastBits(states)));
}

/** The states of a twisted ring counter that shifts towards the highest bit. */
export function johnsonCodes(states: number): Codes {
  const width = states > 1 ? Math.ceil(states / 2) : 0;
  return indices(states).map((state) =>
    state <= width ? '1'.repeat(state).padStart(width, '0') : '1'.repeat(2 * width - state).padEnd(width, '0'),
  );
}

export function oneHotCodes(states: number): Codes {
  return indices(states).map((state) => binaryDigits(1n << BigInt(state), states));
}

/** Makes codes distinct with the fewest further bits, by numbering the states that share one. */
export function distinguish(prefixes: readonly string[]): Codes {
  const counts = new Map<string, number>();
  const ranks = prefixes.map((prefix) => {
    const rank = counts.get(prefix) ?? 0;
    counts.set(prefix, rank + 1);
    return rank;
  });
  const width = leastBits(1 + ranks.reduce((most, rank) => Math.max(most, rank), 0));
  return prefixes.map((prefix, state) => prefix + binaryDigits(BigInt(ranks[state]), width));
}
