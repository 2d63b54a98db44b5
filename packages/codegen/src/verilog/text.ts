import { binaryDigits, type ModuleNames, type Pattern, type Slice, sliceName, verilogIdentifier } from '#ir';

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => (line === '' ? line : `  ${line}`));
}

/** Groups of lines with an empty line between them. */
export function paragraphs(...groups: readonly (readonly string[])[]): string[] {
  return joinParagraphs(groups);
}

/** The same for more groups than a call can take arguments. */
export function joinParagraphs(groups: readonly (readonly string[])[]): string[] {
  return groups.filter((group) => group.length > 0).flatMap((group, at) => (at === 0 ? group : ['', ...group]));
}

/** A user's text in plain ASCII that can end no comment or string and start no directive. */
export function inert(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(
      /[^ -~]|[\\`"]/gu,
      (character) => `<U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`,
    )
    .replace(/([/*])(?=[/*])/g, '$1 ');
}

/** Lines of text as comments that keep their indentation. */
export function comments(lines: readonly string[]): string[] {
  return lines.map((line) => `// ${/^ */.exec(line)?.[0]}${inert(line.trim())}`);
}

/** An indented line for each item, with commas between. */
export function listLines(items: readonly string[]): string[] {
  return indent(items.map((item, at) => (at < items.length - 1 ? `${item},` : item)));
}

/** A sized constant: decimal up to a thousand, and hexadecimal above. */
export function sizedNumber(value: bigint, width: number): string {
  const bits = BigInt.asUintN(width, value);
  if (width === 1) return `1'b${bits}`;
  return bits <= 1000n ? `${width}'d${bits}` : `${width}'h${bits.toString(16)}`;
}

export function sizedBits(value: bigint, width: number): string {
  return `${width}'b${binaryDigits(value, width)}`;
}

/** A pattern as a constant, with `free` in place of each `-`. */
export function sizedPattern(pattern: Pattern, free: string): string {
  return `${pattern.length}'b${pattern.replaceAll('-', free)}`;
}

/** The range of a declaration with a space after it, or nothing for a single bit. */
export function range({ width, lowIndex }: { readonly width: number; readonly lowIndex?: number }): string {
  return lowIndex === undefined ? '' : `[${lowIndex + width - 1}:${lowIndex}] `;
}

export function reference(slice: Slice, names: ModuleNames): string {
  return sliceName(slice, verilogIdentifier(names.of(slice.signal)));
}

export function concatenation(parts: readonly string[]): string {
  return parts.length === 1 ? parts[0] : `{${parts.join(', ')}}`;
}

const LINE_WIDTH = 110;

/** Breaks a long statement after its commas and operators. Identifiers hold neither, and comments are left alone. */
export function wrap(line: string): string[] {
  if (line.length <= LINE_WIDTH || line.includes('//') || line.includes('"')) return [line];
  const margin = `${/^ */.exec(line)?.[0]}    `;
  const lines = [''];
  for (const piece of line.split(/(?<=, | [|&] | \|\| | && | : )/)) {
    const last = lines.length - 1;
    if (lines[last] !== '' && lines[last].length + piece.length > LINE_WIDTH) lines.push(margin + piece);
    else lines[last] += piece;
  }
  return lines.map((each) => each.trimEnd());
}
