import { binaryDigits, bitLength, type Pattern } from '#ir';

/** The numbers from `first` to `last` as aligned blocks, at most two of each size, so that no number is listed. */
export function rangePatterns(first: bigint, last: bigint, width: number): Pattern[] {
  const patterns: Pattern[] = [];
  for (let start = first; start <= last;) {
    let free = bitLength(last - start + 1n) - 1;
    if (start > 0n) free = Math.min(free, bitLength(start & -start) - 1);
    patterns.push(binaryDigits(start >> BigInt(free), width - free).padEnd(width, '-'));
    start += 1n << BigInt(free);
  }
  return patterns;
}
