/** A named, unsigned value of a design. Signals are told apart by identity. */
export interface Signal {
  readonly name: string;
  readonly width: number;
  /** The index of the lowest bit of a bus, as declared. Undefined for a single bit declared without a range. */
  readonly lowIndex?: number;
  /** What its values stand for, from 0 up, where they are codes for the words of a table of data. */
  readonly valueNames?: readonly string[];
}

/** Adjacent bits of a signal. `low` counts from the signal's lowest bit, whatever that bit's declared index. */
export interface Slice {
  readonly signal: Signal;
  readonly low: number;
  readonly width: number;
}

export function wholeSignal(signal: Signal): Slice {
  return { signal, low: 0, width: signal.width };
}

export function totalWidth(parts: readonly { readonly width: number }[]): number {
  return parts.reduce((sum, { width }) => sum + width, 0);
}

/** The single bits of some slices in column order: slice by slice, each from its highest bit to its lowest. */
export function columnsOf(slices: readonly Slice[]): Slice[] {
  return slices.flatMap(({ signal, low, width }) =>
    Array.from({ length: width }, (_, column) => ({ signal, low: low + width - 1 - column, width: 1 })),
  );
}

/** Cuts a text with a character for each column into the share of each part. */
export function splitColumns(text: string, parts: readonly { readonly width: number }[]): string[] {
  let column = 0;
  return parts.map(({ width }) => text.slice(column, (column += width)));
}

/** The value of each part, from a binary digit for each column. */
export function valuesOfColumns(digits: string, parts: readonly { readonly width: number }[]): bigint[] {
  return splitColumns(digits, parts).map((share) => BigInt(`0b${share}`));
}

/** A slice as the user would write it: `q`, `q[3]` or `q[3:2]`. `name` stands in for the signal's own. */
export function sliceName({ signal, low, width }: Slice, name: string = signal.name): string {
  if (signal.lowIndex === undefined || (width === signal.width && width > 1)) return name;
  const lowest = signal.lowIndex + low;
  return width === 1 ? `${name}[${lowest}]` : `${name}[${lowest + width - 1}:${lowest}]`;
}

/** The name of each bit of some signals, in column order. */
export function columnNames(signals: readonly Signal[]): string[] {
  return columnsOf(signals.map(wholeSignal)).map((bit) => sliceName(bit));
}
