interface Token {
  readonly text: string;
  readonly start: number;
}

const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|\\\S+|[\w$`']+|\S/g;
const TYPES = 'reg wire logic tri wand wor integer bit byte shortint int longint input output signed unsigned var';

/** Far out of range as a constant, and `x` once it is cut to the width of an address. */
const NOWHERE = "{1'b1, 22'bx}";

function tokensOf(text: string): Token[] {
  return Array.from(text.matchAll(TOKEN), (found) => ({ text: found[0], start: found.index })).filter(
    (token) => !/^\/[/*]/.test(token.text),
  );
}

/** The token that closes the bracket at `open`, or the last one. */
function closing(tokens: readonly Token[], open: number): number {
  for (let at = open, depth = 0; at < tokens.length; at++) {
    if ('([{'.includes(tokens[at].text)) depth++;
    else if (')]}'.includes(tokens[at].text) && --depth === 0) return at;
  }
  return tokens.length - 1;
}

/** Where each of the `[ ]` that follow a token opens and closes. */
function selectsAfter(tokens: readonly Token[], name: number): [open: number, close: number][] {
  const selects: [number, number][] = [];
  for (let at = name + 1; tokens[at]?.text === '['; at++) selects.push([at, (at = closing(tokens, at))]);
  return selects;
}

/** The names that declare an array, each with its number of dimensions. */
function declarators(tokens: readonly Token[], types: Set<string>): Map<Token, number> {
  const found = new Map<Token, number>();
  let within: 'names' | 'value' | 'typedef' | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (text === ';' && within === 'typedef') types.add(tokens[at - 1].text);
    if (text === ';' || text === ')') within = undefined;
    else if (within && '([{'.includes(text)) at = closing(tokens, at);
    else if (within === 'typedef' || text === 'typedef') within = 'typedef';
    else if (types.has(text)) within = 'names';
    else if (within && (text === '=' || text === ',')) within = text === '=' ? 'value' : 'names';
    else if (within === 'names' && /^[A-Za-z_\\]/.test(text) && tokens[at + 1]?.text === '[')
      found.set(tokens[at], selectsAfter(tokens, at).length);
  }
  return found;
}

/** Whether what stands between two brackets is neither a range nor made of numbers alone. */
function isComputedIndex(tokens: readonly Token[]): boolean {
  let colons = 0;
  for (let at = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if ('([{'.includes(text)) at = closing(tokens, at);
    colons += Number(text === ':') - Number(text === '?');
  }
  return colons === 0 && tokens.some(({ text }) => /^[A-Za-z_\\`]/.test(text));
}

/** An index as its own width and sign make it, unless that would pick an element that it does not name. */
function guarded(array: string, index: string, dimension: number | undefined): string {
  const outside =
    dimension === undefined
      ? `{${index}} >> $clog2($high(${array} ) + 1)`
      : `{${index}} < $low(${array} , ${dimension}) || {${index}} > $high(${array} , ${dimension})`;
  return `(${index}) < 1'sb0 || ${outside} ? ${NOWHERE} : {${index}}`;
}

/**
 * Yosys takes the index of an array as unsigned. Where it turns the array into registers, it also works the index out
 * at the width of an address, so that `m[5]` of four elements is `m[1]`. A simulator does neither. This rewrites each
 * index so that Yosys finds the simulator's element or `x`, and keeps every line where it is.
 */
export function guardIndices(texts: Readonly<Record<string, string>>): Record<string, string> {
  const files = Object.entries(texts).map(([name, text]) => ({ name, text, tokens: tokensOf(text) }));
  const types = new Set(TYPES.split(' '));
  // An included file comes after the one that uses its types.
  const declared = new Map(files.toReversed().flatMap(({ tokens }) => [...declarators(tokens, types)]));
  const arrays = new Map<string, number>();
  // If modules give one name to unlike arrays, the fewest dimensions fit them all.
  for (const [{ text }, count] of declared) arrays.set(text, Math.min(count, arrays.get(text) ?? count));

  const rewrite = ({ text, tokens }: (typeof files)[number]): string => {
    const piece = (from: number, to: number, start: number, end: number): string => {
      let written = '';
      for (let at = from; at < to; at++) {
        const dimensions = arrays.get(tokens[at].text);
        if (!dimensions || declared.has(tokens[at]) || tokens[at - 1]?.text === '.') continue;
        const array = tokens[at].text;
        for (const [dimension, [open, close]] of selectsAfter(tokens, at).slice(0, dimensions).entries()) {
          if (!isComputedIndex(tokens.slice(open + 1, close))) continue;
          const index = piece(open + 1, close, tokens[open].start + 1, tokens[close].start);
          const lineBreaks = index.replace(/[^\n]/g, '');
          const flat = index.replace(/\/\/.*|\n/g, ' ');
          written += text.slice(start, tokens[open].start + 1) + lineBreaks;
          written += guarded(array, flat, dimensions > 1 ? dimension + 1 : undefined);
          [start, at] = [tokens[close].start, close];
        }
      }
      return written + text.slice(start, end);
    };
    return piece(0, tokens.length, 0, text.length);
  };
  return Object.fromEntries(files.map((file) => [file.name, rewrite(file)]));
}
