/** A number with a noun whose plural takes an `s`. */
export function counted(count: number | bigint | string, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? '' : 's'}`;
}
