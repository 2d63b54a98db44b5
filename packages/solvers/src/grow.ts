type Numbers = Int32Array | Uint8Array | Float64Array;

/** The array itself if it holds `length` numbers, else a copy that does and is at least twice as long. */
export function grown<Array extends Numbers>(array: Array, length: number): Array {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Array)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}
