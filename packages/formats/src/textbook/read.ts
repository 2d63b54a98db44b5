import {
  bitLength,
  columnsOf,
  type Design,
  designOf,
  type Equation,
  type Expression,
  expression,
  indices,
  type Source,
  type Span,
  wholeSignal,
} from '#ir';
import { balanced } from '../balanced.js';
import { checkLimit } from '../limits.js';
import { checkDistinct, gatherBuses, signalsOf } from '../tabular/buses.js';
import { rangePatterns } from '../tabular/ranges.js';
import { errorAt, quote } from '../text/messages.js';
import type { Word } from '../text/words.js';
import { type Formula, leavesOf, parseFormula, type PointList, spellsOutProducts } from './formula.js';

interface Statement {
  readonly output: Word;
  readonly variables?: readonly Word[];
  readonly body: Span;
}

/** What stands before the `=` of `a + b = c` or `a != b` names no function. `Q+` and `y<0>` do. */
const COMPARISON = /^[^(]+[+|&*^∨∧⊕⊻·⋅][^\s(=]|^[^<]*[!<>]=$/;
const OPERATORS = { and: '&', or: '|', xor: '^' } as const;

/** The parts of a source between line ends and `;`, without comments. */
export function statementsOf(source: Source): Word[] {
  return [...source.text.matchAll(/#.*|[^\s;#][^\n;#]*/g)]
    .filter(([text]) => !text.startsWith('#'))
    .map(({ 0: text, index: start }) => ({ source, start, end: start + text.length, text }));
}

function splitStatements(source: Source): Statement[] {
  const word = (start: number, text: string): Word => ({ source, start, end: start + text.length, text });
  const lines = statementsOf(source);
  if (lines.length === 0) throw errorAt(word(0, ''), 'bad-expression', 'there is no expression');
  return lines.map(({ text: line, start }, number) => {
    const [head = '', name = lines.length > 1 ? `f${number + 1}` : 'f', list] =
      /^([^\s()=]+)\s*(?:\(([^()=]*)\)\s*)?=/.exec(line) ?? [];
    if (COMPARISON.test(head)) {
      const help = '`gatewright solve` takes equations';
      throw errorAt(word(start, head), 'bad-expression', 'only the name of a function can stand before `=`', help);
    }
    const listStart = start + head.indexOf('(') + 1;
    return {
      output: word(start, name),
      variables:
        list === undefined
          ? undefined
          : [...list.matchAll(/[^\s,]+/g)].map((match) => word(listStart + match.index, match[0])),
      body: { source, start: start + head.length, end: start + line.length },
    };
  });
}

function declaredVariables(statements: readonly Statement[]): string[] | undefined {
  const [first, ...others] = statements.filter(({ variables }) => variables);
  const namesOf = ({ variables = [] }: Statement): string[] => variables.map(({ text }) => text);
  if (!first) return undefined;
  checkDistinct(first.variables ?? []);
  const different = others.find((other) => namesOf(other).join() !== namesOf(first).join());
  if (different)
    throw errorAt([different.output, first.output], 'bad-expression', 'all functions must have the same variables');
  return namesOf(first);
}

/** Letters in order, numbers by value, and the bits of a bus from the highest down. */
export function compareNames(left: string, right: string): number {
  const key = (name: string): string =>
    name
      .replace(/(?<=\[)\d+/, (index) => String(1e9 - Number(index)))
      .replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  return Number(key(left) > key(right)) - Number(key(left) < key(right));
}

function impliedVariables(leaves: readonly Formula[], outputs: readonly string[]): string[] {
  const used = new Set(leaves.flatMap((leaf) => (leaf.kind === 'variable' ? [leaf.name] : [])));
  if (used.size > 0) return [...used].sort(compareNames);
  const runs = leaves.flatMap((leaf) => ('runs' in leaf ? leaf.runs : []));
  const count = runs.reduce((most, [, last]) => Math.max(most, bitLength(last)), 1);
  const letters = [...'abcdefghijklmnopqrstuvwxyz'].filter((letter) => !outputs.includes(letter));
  return indices(count).map((index) => (count <= letters.length ? letters[index] : `x${index + 1}`));
}

/** Whether the row number is in a list. */
function listed({ runs, span }: PointList, row: Expression, width: number): Expression {
  const blocks: Expression[] = [];
  for (const [first, last] of runs) {
    if (bitLength(last) > width) {
      throw errorAt(
        span,
        'bad-expression',
        `${width} variables have no row ${last}`,
        'name them all, as in `f(a,b,c,d) = m(9)`',
      );
    }
    for (const pattern of rangePatterns(first, last, width)) blocks.push(expression.match(row, pattern));
  }
  return balanced('|', blocks);
}

/** Reads functions as textbooks give them, such as `a'b + ac` or `f(x,y,z) = m(1,3,5) + d(2)`, parted by `;` or lines. */
export function readTextbook(source: Source, name: string): Design {
  const statements = splitStatements(source);
  const names = declaredVariables(statements);
  const words = statements.some(({ body }) => spellsOutProducts(source.text.slice(body.start, body.end)));
  const formulas = statements.map(({ body }) => parseFormula(body, { names, words }));
  const outputs = statements.map(({ output }) => output);
  const outputNames = outputs.map(({ text }) => text);
  const variables = names ?? impliedVariables(formulas.flatMap(leavesOf), outputNames);
  checkLimit('width', variables.length);
  if (outputs.length === 1 && statements[0].body.start === outputs[0].start && variables.includes('f'))
    outputNames[0] = 'out';
  checkDistinct(outputs);
  const clash = outputs.find((_, at) => variables.includes(outputNames[at]));
  if (clash) throw errorAt(clash, 'duplicate-name', `${quote(clash.text)} is both a function and a variable`);

  const [inputBits, outputBits] = gatherBuses([variables, outputNames], true);
  const bits = new Map(variables.map((variable, at) => [variable, expression.read(inputBits[at])]));
  const row = expression.concatenate([...bits.values()].map((value) => ({ value, width: 1 })));
  // A list of don't-cares has no value of its own: it drops out of whatever sum or product it stands in.
  const valueOf = (formula: Formula): Expression | undefined => {
    switch (formula.kind) {
      case 'constant':
        return expression.constant(BigInt(formula.value));
      case 'variable':
        return bits.get(formula.name);
      case 'dont-cares':
        return undefined;
      case 'minterms':
        return listed(formula, row, variables.length);
      case 'maxterms':
        return expression.not(listed(formula, row, variables.length));
      case 'not': {
        const operand = valueOf(formula.operand);
        return operand && expression.not(operand);
      }
      default: {
        const operands = formula.operands.flatMap((operand) => valueOf(operand) ?? []);
        return operands.length > 0 ? balanced(OPERATORS[formula.kind], operands) : undefined;
      }
    }
  };
  const [inputs, ports] = [signalsOf(inputBits), signalsOf(outputBits)];
  const blocks = columnsOf(ports.map(wholeSignal)).map((target, at): Equation => {
    const free = leavesOf(formulas[at]).flatMap((leaf) =>
      leaf.kind === 'dont-cares' ? [listed(leaf, row, variables.length)] : [],
    );
    const care = free.length > 0 ? expression.not(balanced('|', free)) : undefined;
    return { kind: 'equation', target, value: valueOf(formulas[at]) ?? expression.constant(0n), care };
  });
  return designOf({ name, inputs, outputs: ports, blocks });
}
