import type { Span } from '#ir';
import { checkLimit } from '../limits.js';
import { errorAt, quote } from '../text/messages.js';

export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'variable'; readonly name: string; readonly span: Span }
  | { readonly kind: 'not'; readonly operand: Formula }
  | { readonly kind: 'and' | 'or' | 'xor'; readonly operands: readonly Formula[] }
  | PointList;

/** Rows of the truth table by number: `m(...)`, `M(...)` or `d(...)`. */
export interface PointList {
  readonly kind: 'minterms' | 'maxterms' | 'dont-cares';
  /** The first and last row of each run. */
  readonly runs: readonly (readonly [bigint, bigint])[];
  readonly span: Span;
}

export interface FormulaOptions {
  /** The only variables, if they are declared. The longest that fits is taken. */
  readonly names?: readonly string[];
  /** Undeclared variables are whole words, not single letters with digits. */
  readonly words?: boolean;
}

const WORD_END = '(?![\\p{L}\\p{N}_])';
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'uy');
const operator = (signs: string, word: string): RegExp =>
  sticky(`${signs}|(?<![\\p{L}\\p{N}_])(?:${word}|${word.toUpperCase()})${WORD_END}`);

const OR = operator('\\|\\||[+|∨]', 'or');
const XOR = operator('[\\^⊕⊻]', 'xor');
const AND = operator('&&|[&*·⋅∧]', 'and');
const NOT = operator('[!~¬]', 'not');
const PRIME = sticky("['’′`\\u0304\\u0305]");
const LIST = sticky('(?:[Σ∑]\\s*([md]?)|[Π∏]\\s*([MdD]?)|([mMdD]))\\s*\\((?=\\s*[\\d)])');
const LETTER = sticky('\\p{L}(?:_?\\p{N}+)?(?:\\[\\d+\\])?');
const WORD = sticky('[\\p{L}_][\\p{L}\\p{N}_]*(?:\\[\\d+\\])?');
const RUN = sticky('(\\d{1,400})(?:\\s*(?:-|–|\\.\\.)\\s*(\\d{1,400}))?');
const [CONSTANT, OPEN, CLOSE, COMMA, SPACE, END] = ['[01](?!\\d)', '\\(', '\\)', ',', '\\s*', '$'].map(sticky);

/** The name under the bar of `ā` or `ā1`, where Unicode has made one character of a letter and its bar. */
function unbarred(name: string): string | undefined {
  const [, letter, rest] = /^(\p{L})\u0304(.*)$/u.exec(name.normalize('NFD')) ?? [];
  return letter && letter + rest;
}

/** Whether a text spells out its products, so that letters side by side are one name. */
export function spellsOutProducts(text: string): boolean {
  return /[&*·⋅∧]|\b(?:and|AND)\b/.test(text);
}

class FormulaParser {
  private at: number;
  private depth: number = 0;
  private readonly span: Span;
  private readonly text: string;
  private readonly options: FormulaOptions;

  constructor(span: Span, options: FormulaOptions) {
    this.span = span;
    this.at = span.start;
    this.text = span.source.text.slice(0, span.end);
    this.options = options;
  }

  whole(): Formula {
    const formula = this.sum();
    return this.peek(END) ? formula : this.fail('an operator');
  }

  private peek(pattern: RegExp): RegExpExecArray | null {
    SPACE.lastIndex = this.at;
    pattern.lastIndex = this.at += SPACE.exec(this.text)?.[0].length ?? 0;
    return pattern.exec(this.text);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private spanFrom(start: number, end: number = this.at): Span {
    return { source: this.span.source, start, end: Math.min(end, this.span.end) };
  }

  private fail(expected: string): never {
    const [found] = this.text.slice(this.at, this.at + 2);
    const message = `expected ${expected}, but found ${found === undefined ? 'the end' : quote(found)}`;
    throw errorAt(
      this.spanFrom(this.at, this.at + 1),
      'bad-expression',
      message,
      "write as in `a'b + c` or `m(1,3) + d(2)`",
    );
  }

  private chain(kind: 'and' | 'or' | 'xor', next: () => Formula, goesOn: () => unknown): Formula {
    const operands = [next()];
    while (goesOn()) operands.push(next());
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  private sum(): Formula {
    const startsFactor = (): unknown =>
      !this.peek(OR) &&
      !this.peek(XOR) &&
      (this.declaredName() ?? [WORD, LIST, OPEN, NOT].some((start) => this.peek(start)));
    const product = (): Formula =>
      this.chain(
        'and',
        () => this.factor(),
        () => this.take(AND) ?? startsFactor(),
      );
    return this.chain(
      'or',
      () => this.chain('xor', product, () => this.take(XOR)),
      () => this.take(OR),
    );
  }

  private factor(): Formula {
    checkLimit('nesting', ++this.depth, this.spanFrom(this.at, this.at + 1));
    let negated = false;
    while (this.take(NOT)) negated = !negated;
    const operand = this.atom();
    while (this.take(PRIME)) negated = !negated;
    this.depth--;
    return negated ? { kind: 'not', operand } : operand;
  }

  private declaredName(): string | undefined {
    const fitting = this.options.names?.filter((name) => this.text.startsWith(name, this.at)) ?? [];
    return fitting.sort((left, right) => right.length - left.length)[0];
  }

  private atom(): Formula {
    if (this.take(OPEN)) {
      const inner = this.sum();
      return this.take(CLOSE) ? inner : this.fail('`)`');
    }
    const start = this.at;
    const list = this.take(LIST);
    if (list) return this.list(start, list[1] === '' ? 'm' : (list[1] ?? list[2] ?? list[3]));
    const declared = this.declaredName();
    const constant = declared === undefined && this.take(CONSTANT);
    if (constant) return { kind: 'constant', value: constant[0] === '1' };
    return this.variable(declared);
  }

  private variable(declared: string | undefined): Formula {
    const { names, words } = this.options;
    const [letter, word] = [LETTER, WORD].map((form) => this.peek(form)?.[0]);
    const barred = declared === undefined && letter && (names || !words || letter === word) && unbarred(letter);
    const written = declared ?? (!barred && (words || names) ? word : letter) ?? this.fail('a variable');
    const name = barred || written;
    const span = this.spanFrom(this.at, (this.at += written.length));
    if (names && declared === undefined && !names.includes(name)) {
      throw errorAt(span, 'unknown-name', `${quote(name)} is not among the declared variables`);
    }
    const variable: Formula = { kind: 'variable', name, span };
    return barred ? { kind: 'not', operand: variable } : variable;
  }

  private list(start: number, letter: string): PointList {
    const runs: [bigint, bigint][] = [];
    while (!this.take(CLOSE)) {
      const [whole, first, last = first] = this.take(RUN) ?? this.fail('a row number or `)`');
      if (BigInt(first) > BigInt(last)) {
        throw errorAt(this.spanFrom(this.at - whole.length), 'bad-expression', 'a range of rows must run upwards');
      }
      runs.push([BigInt(first), BigInt(last)]);
      this.take(COMMA);
    }
    const kind = letter === 'm' ? 'minterms' : /d/i.test(letter) ? 'dont-cares' : 'maxterms';
    return { kind, runs, span: this.spanFrom(start) };
  }
}

/** Parses one Boolean expression as textbooks write it. NOT binds tightest, then AND, XOR and OR. */
export function parseFormula(span: Span, options: FormulaOptions = {}): Formula {
  return new FormulaParser(span, options).whole();
}

/** The variables, constants and lists of a formula, from left to right. */
export function leavesOf(formula: Formula): Formula[] {
  if (formula.kind === 'not') return leavesOf(formula.operand);
  return 'operands' in formula ? formula.operands.flatMap(leavesOf) : [formula];
}
