import { Cover, DiagnosticError, indices, type PartialFunction, type Pattern } from '#ir';
import { listCoverings } from '#solvers';
import { type Cost, gateCost } from '../cost.js';
import { includes, literalsIn } from '../cubes/pattern.js';
import type { PrimeChart } from '../exact/prime-chart.js';
import { solveChart } from '../exact/solve-chart.js';
import type { Minimized, MinimizeOptions } from '../minimize.js';
import { karnaughMaps, MAX_MAP_INPUTS } from './karnaugh.js';
import { type Method, METHODS } from './methods.js';
import { newWorksheet, rowsOf, rowsWith, type Step, type Worksheet } from './worksheet.js';

export interface ByHandOptions extends MinimizeOptions {
  /** Defaults to `quine-mccluskey`. */
  readonly method?: Method;
  readonly inputNames: readonly string[];
  /** How a cube is written as a term. */
  readonly term: (cube: Pattern) => string;
}

const MAX_BY_HAND_INPUTS = 10;
const MAX_PETRICK_TERMS = 100;
const COVERING_WORK = 1e8;

/** A to Z, then AA, AB and so on. */
function label(index: number): string {
  return (index >= 26 ? label(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

function chartOf(sheet: Worksheet, primes: readonly Pattern[], cost: Cost): PrimeChart {
  const rows = rowsWith(sheet, '1').map((row) =>
    indices(primes.length).filter((prime) => includes(primes[prime], sheet.points[row])),
  );
  const literals = primes.map(literalsIn);
  const ones = primes.map(() => 1);
  const gates = literals.map((count, prime) => gateCost(count) + Number(!rows.every((row) => row.includes(prime))));
  const columns = Cover.from(sheet.fn.on.inputs, 1, primes);
  return {
    columns,
    rows,
    costs: { cubes: ones, literals, 'gate-inputs': gates }[cost],
    tieBreaks: cost === 'cubes' ? literals : ones,
  };
}

function showChart(sheet: Worksheet, primes: readonly Pattern[], { rows, costs }: PrimeChart): void {
  const ones = rowsWith(sheet, '1');
  const marks = (prime: number): string[] =>
    rows.map((row) => (!row.includes(prime) ? '.' : row.length === 1 ? '*' : 'x'));
  const essential = [...new Set(rows.filter((row) => row.length === 1).flat())].sort((left, right) => left - right);
  const only = (prime: number): string =>
    ones.filter((_, at) => rows[at].length === 1 && rows[at][0] === prime).join(', ');
  sheet.steps.push(
    {
      title: 'Prime chart (* marks a row that only one prime covers)',
      rows: [
        ['', '', '', ...ones.map(String)],
        ...primes.map((cube, prime) => [label(prime), cube, sheet.term(cube), ...marks(prime)]),
      ],
    },
    {
      title: 'Essential primes',
      rows:
        essential.length === 0
          ? [['none']]
          : essential.map((prime) => [label(prime), sheet.term(primes[prime]), `alone covers ${only(prime)}`]),
    },
  );
  const open = rows.filter((row) => !row.some((prime) => essential.includes(prime)));
  if (open.length === 0) return;
  const sums = new Set(open.map((row) => `(${row.map(label).join(' + ')})`));
  const problem = { rows: open, costs: costs.map(() => 1) };
  const { coverings, complete } = listCoverings(problem, { limit: MAX_PETRICK_TERMS, budget: COVERING_WORK });
  const terms = coverings
    .sort((left, right) => left.length - right.length)
    .map((term) => term.map(label).join(primes.length > 26 ? ' ' : ''));
  sheet.steps.push({
    title: "Petrick's product for the rows that are left",
    rows: [
      [[...sums].join('')],
      [`= ${[...terms, ...(complete ? [] : [`... (the first ${terms.length} terms)`])].join(' + ')}`],
    ],
  });
}

/** Minimizes a function of one output by a textbook method, and gives the steps that a student would take. */
export function minimizeByHand(
  fn: PartialFunction,
  options: ByHandOptions,
): Minimized & { readonly steps: readonly Step[] } {
  const { method = 'quine-mccluskey', cost = 'cubes', seed, shouldStop } = options;
  if (fn.on.inputs > MAX_BY_HAND_INPUTS) {
    throw new DiagnosticError(
      'too-large',
      `the textbook methods list every row, so they take at most ${MAX_BY_HAND_INPUTS} inputs`,
      {
        help: 'leave out `--explain` and `--method`; `--exact` proves the minimum at any width',
      },
    );
  }
  const sheet = newWorksheet(fn, options.inputNames, options.term);
  const showMap = (title: string, cellAt: (row: number) => string): unknown =>
    fn.on.inputs <= MAX_MAP_INPUTS && sheet.steps.push(...karnaughMaps(sheet, title, cellAt));
  showMap('Karnaugh map', (row) => sheet.values[row]);
  const primes = METHODS[method](sheet)
    .filter((cube) => rowsOf(cube).some((row) => sheet.values[row] === '1'))
    .sort((left, right) => literalsIn(left) - literalsIn(right) || (left < right ? -1 : 1));
  const chart = chartOf(sheet, primes, cost);
  showChart(sheet, primes, chart);
  const budget = options.exact ? Infinity : COVERING_WORK;
  const { chosen, ...proof } = solveChart(chart, { budget, tieBreakBudget: COVERING_WORK, seed, shouldStop });
  sheet.steps.push({
    title: 'Chosen primes',
    rows: chosen.map((prime) => [label(prime), primes[prime], sheet.term(primes[prime])]),
  });
  showMap(
    'Groups on the map',
    (row) =>
      chosen
        .filter((prime) => includes(primes[prime], sheet.points[row]))
        .map(label)
        .join(primes.length > 26 ? ',' : '') || '.',
  );
  const cover = Cover.from(
    fn.on.inputs,
    1,
    chosen.map((prime) => primes[prime]),
  );
  const claims = method === 'hypercube' ? { optimal: false, lowerBound: 0, tieBreakOptimal: false } : proof;
  return { cover, ...claims, steps: sheet.steps };
}
