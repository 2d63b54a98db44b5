import { MAX_LIBRARY_PINS, type Span, TruthTable } from '#ir';
import { errorAt, quote } from '../text/messages.js';
import type { Word } from '../text/words.js';

const MAX_NESTING = 200;
const CONSTANTS = new Map([
  ['CONST0', false],
  ['CONST1', true],
  ['0', false],
  ['1', true],
]);

const PIN_NAME = /^[\p{L}\p{N}_$]+(\[\d+\]|<\d+>)?$/u;
const SPELLED_OPERATOR = /^(and|x?or|not)$/i;

function constantOf({ text }: Word): boolean | undefined {
  return CONSTANTS.get(text.toUpperCase());
}

/**
 * An operator of another notation would pass for a pin, or part of one, and so give the cell another function.
 * Only a `PIN` line vouches for such a name.
 */
function checkPinName(word: Word): void {
  if (PIN_NAME.test(word.text) && !SPELLED_OPERATOR.test(word.text)) return;
  const help = "the operators are `!` or `'` for NOT, `*` for AND, `^` for XOR and `+` for OR";
  throw errorAt(word, 'syntax', `${quote(word.text)} is not the name of a pin`, help);
}

export function isName({ text }: Word): boolean {
  return !/^[=;()!~'*&+|^"]$/.test(text);
}

/** The pins that a formula names, in order of first appearance. */
export function pinsOf(formula: readonly Word[]): string[] {
  return [...new Set(formula.filter((word) => isName(word) && constantOf(word) === undefined).map(({ text }) => text))];
}

/**
 * The function of a formula that `end` closes. From the loosest binding up, the operators are OR (`+`, `|`), XOR (`^`),
 * AND (`*`, `&` or nothing) and NOT (`!` or `~` before, `'` after). With too many pins only the syntax is checked.
 */
export function parseFormula(formula: readonly Word[], end: Span, declared: ReadonlySet<string>): TruthTable {
  const pins = new Map(pinsOf(formula).map((pin, variable) => [pin, variable]));
  const variables = pins.size > MAX_LIBRARY_PINS ? 0 : pins.size;
  let at = 0;
  const accept = (...symbols: string[]): boolean =>
    at < formula.length && symbols.includes(formula[at].text) && ++at > 0;
  const expected = (what: string): Error =>
    errorAt(formula[at] ?? end, 'syntax', `expected ${what}, found ${quote(formula.at(at)?.text ?? ';')}`);

  const operand = (nesting: number): TruthTable => {
    if (nesting > MAX_NESTING) throw errorAt(formula[at] ?? end, 'too-large', 'the formula is nested too deeply');
    if (accept('!', '~')) return operand(nesting + 1).not();
    let value: TruthTable;
    if (accept('(')) {
      value = sum(nesting + 1);
      if (!accept(')')) throw expected('`)`');
    } else if (at < formula.length && isName(formula[at])) {
      const word = formula[at++];
      if (!declared.has(word.text)) checkPinName(word);
      const [constant, pin] = [constantOf(word), pins.get(word.text) ?? 0];
      value = TruthTable.from(variables, (row) => constant ?? ((row >> pin) & 1) === 1);
    } else throw expected('a pin');
    while (accept("'")) value = value.not();
    return value;
  };
  const startsOperand = (): boolean => at < formula.length && (isName(formula[at]) || '(!~'.includes(formula[at].text));
  const product = (nesting: number): TruthTable => {
    let value = operand(nesting);
    while (accept('*', '&') || startsOperand()) value = value.and(operand(nesting));
    return value;
  };
  const parity = (nesting: number): TruthTable => {
    let value = product(nesting);
    while (accept('^')) value = value.xor(product(nesting));
    return value;
  };
  const sum = (nesting: number): TruthTable => {
    let value = parity(nesting);
    while (accept('+', '|')) value = value.or(parity(nesting));
    return value;
  };

  const table = sum(0);
  if (at < formula.length) throw expected('an operator or `;`');
  return table;
}
