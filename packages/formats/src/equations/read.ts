import { Aig, DiagnosticError, type EquationSystem, type Literal, type Source, type Span } from '#ir';
import { checkLimit } from '../limits.js';
import { checkDistinct } from '../tabular/buses.js';
import { didYouMean, errorAt, quote } from '../text/messages.js';
import { startOf, type Word } from '../text/words.js';
import { type Formula, leavesOf, parseFormula, spellsOutProducts } from '../textbook/formula.js';
import { compareNames, statementsOf } from '../textbook/read.js';

/** Expressions joined by `=`, `<=` and `>=`. One alone is said to be 1. */
interface Chain {
  readonly isAssumed: boolean;
  readonly sides: readonly Formula[];
  readonly signs: readonly string[];
}

// A keyword that went unrecognized would be read as a product of its letters.
const DECLARATION = /^(unknown|generator)(s(\s|$)|\s[\p{L}\p{N}_[\],\s]*$)/iu;
const ASSUME = /^assume\s/i;
const SIGN = /<=|>=|==?|[≤≥]/g;
const NAME = /^[\p{L}_][\p{L}\p{N}_]*(\[\d+\])?$/u;
const LETTER = /^\p{L}(_?\p{N}+)?(\[\d+\])?$/u;

function declared(lines: readonly Word[], keyword: string): Word[] {
  return lines
    .filter(({ text }) => DECLARATION.exec(text)?.[1].toLowerCase() === keyword)
    .flatMap(({ source, start, text }) =>
      [...text.matchAll(/[^\s,]+/g)].slice(1).map(({ 0: name, index }) => {
        const word = { source, start: start + index, end: start + index + name.length, text: name };
        if (!NAME.test(name)) throw errorAt(word, 'syntax', `${quote(name)} is not a name`);
        return word;
      }),
    );
}

function chainOf({ source, start, end, text }: Word, parse: (span: Span) => Formula): Chain {
  const signs = [...text.matchAll(SIGN)];
  const starts = [ASSUME.exec(text)?.[0].length ?? 0, ...signs.map((sign) => sign.index + sign[0].length)];
  return {
    isAssumed: starts[0] > 0,
    sides: starts.map((from, at) =>
      parse({ source, start: start + from, end: at < signs.length ? start + signs[at].index : end }),
    ),
    signs: signs.map(([sign]) => sign),
  };
}

function literalOf(aig: Aig, formula: Formula, variables: ReadonlyMap<string, Literal>): Literal {
  if (formula.kind === 'constant') return Number(formula.value);
  if (formula.kind === 'variable') return variables.get(formula.name) ?? 0;
  if (formula.kind === 'not') return literalOf(aig, formula.operand, variables) ^ 1;
  if ('runs' in formula) throw errorAt(formula.span, 'bad-expression', 'an equation cannot hold a list of rows');
  const operands = formula.operands.map((operand) => literalOf(aig, operand, variables));
  if (formula.kind === 'xor') return operands.reduce((left, right) => aig.xor(left, right));
  return formula.kind === 'and' ? aig.all(operands) : aig.any(operands);
}

function truthOf(aig: Aig, { sides, signs }: Chain, variables: ReadonlyMap<string, Literal>): Literal {
  const values = sides.map((side) => literalOf(aig, side, variables));
  if (signs.length === 0) return values[0];
  return aig.all(
    signs.map((sign, at) => {
      const [left, right] = values.slice(at, at + 2);
      if (sign.startsWith('=')) return aig.xor(left, right) ^ 1;
      return /[<≤]/.test(sign) ? aig.or(left ^ 1, right) : aig.or(left, right ^ 1);
    }),
  );
}

/** Reads Boolean equations in the notation of textbooks, as docs/solve.md describes. `wanted` overrides their unknowns. */
export function readEquations(source: Source, wanted?: readonly string[]): EquationSystem {
  const lines = statementsOf(source);
  const [written, listed] = ['unknown', 'generator'].map((keyword) => declared(lines, keyword));
  checkDistinct([...written, ...listed]);
  const known = [...written, ...listed].map(({ text }) => text);
  const equations = lines.filter(({ text }) => !DECLARATION.test(text));
  const words =
    [...known, ...(wanted ?? [])].some((name) => !LETTER.test(name)) ||
    equations.some(({ text }) => spellsOutProducts(text));
  const names = listed.length > 0 && written.length > 0 ? known : undefined;
  const chains = equations.map((line) => chainOf(line, (span) => parseFormula(span, { names, words })));
  if (chains.every(({ isAssumed }) => isAssumed)) throw errorAt(startOf(source), 'empty', 'there is no equation');

  const variablesOf = ({ sides }: Chain): { name: string; span: Span }[] =>
    sides.flatMap(leavesOf).filter((leaf) => leaf.kind === 'variable');
  const used = [...new Set(chains.flatMap(variablesOf).map(({ name }) => name))].sort(compareNames);
  const all = [...new Set([...known, ...used])];
  checkLimit('width', all.length);
  const stray = wanted?.find((name) => !all.includes(name));
  if (stray !== undefined)
    throw new DiagnosticError('unknown-name', `the equations have no ${quote(stray)}`, {
      help: didYouMean(stray, all),
    });
  const implied = used.filter(
    (name) => !known.includes(name) && (listed.length > 0 || (LETTER.test(name) && /^[xyz]/i.test(name))),
  );
  const unknowns = [...new Set(wanted ?? (written.length > 0 ? written.map(({ text }) => text) : implied))];
  if (unknowns.length === 0) {
    throw errorAt(
      equations[0],
      'no-unknowns',
      'nothing says which names are the unknowns',
      'name them with `--for p,q`, or in a line `unknowns p, q`',
    );
  }
  const assumptions = chains.filter(({ isAssumed }) => isAssumed);
  const misplaced = assumptions.flatMap(variablesOf).find(({ name }) => unknowns.includes(name));
  if (misplaced) {
    const message = `an assumption shapes the algebra, so it cannot mention the unknown ${quote(misplaced.name)}`;
    throw errorAt(misplaced.span, 'bad-expression', message, 'leave out `assume` to make it an equation');
  }

  const generators = all.filter((name) => !unknowns.includes(name));
  const aig = new Aig(all.length);
  const variables = new Map([...generators, ...unknowns].map((name, at) => [name, aig.inputs[at]]));
  const product = (some: readonly Chain[]): Literal => aig.all(some.map((chain) => truthOf(aig, chain, variables)));
  return {
    aig,
    generators,
    unknowns,
    holds: product(chains.filter(({ isAssumed }) => !isAssumed)),
    algebra: product(assumptions),
  };
}
