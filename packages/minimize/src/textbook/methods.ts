import { indices, intersectPatterns, type Pattern, popCount, withColumn } from '#ir';
import { emptyLike } from '../cubes/cube.js';
import { absorb, includes, literalsIn, patternsOf } from '../cubes/pattern.js';
import { minimize } from '../minimize.js';
import { rowsOf, rowsWith, type Worksheet } from './worksheet.js';

/** Merges cubes that differ in one input, round by round. Those that never merge are the primes. */
function quineMcCluskey(sheet: Worksheet): Pattern[] {
  const ones = (cube: Pattern): number => popCount(rowsOf(cube)[0]);
  const primes: Pattern[] = [];
  for (let cubes = rowsWith(sheet, '1-').map((row) => sheet.points[row]), size = 1; cubes.length > 0; size *= 2) {
    const present = new Set(cubes);
    const merged = new Set<Pattern>();
    const rows = cubes
      .map((cube) => ({ cube, weight: ones(cube) }))
      .sort((left, right) => left.weight - right.weight)
      .map(({ cube, weight }) => {
        const partners = indices(cube.length).filter(
          (at) => cube[at] !== '-' && present.has(withColumn(cube, at, cube[at] === '0' ? '1' : '0')),
        );
        for (const at of partners) merged.add(withColumn(cube, at, '-'));
        if (partners.length === 0) primes.push(cube);
        return [String(weight), rowsOf(cube).join(','), cube, partners.length > 0 ? 'merged' : 'prime'];
      });
    sheet.steps.push({ title: `Merging table: groups of ${size}`, rows: [['ones', 'rows', 'cube', ''], ...rows] });
    cubes = [...merged];
  }
  return primes;
}

/** Adds the consensus of each two terms opposed in one input, and absorbs. One pass over the inputs is enough (Tison). */
function blakePoretsky(sheet: Worksheet): Pattern[] {
  const { fn, term } = sheet;
  const given = fn.off
    ? rowsWith(sheet, '1-').map((row) => sheet.points[row])
    : [fn.on, fn.dontCare].flatMap(patternsOf);
  let cubes = absorb(given);
  sheet.steps.push({ title: 'Terms to start from', rows: cubes.map((cube) => [cube, term(cube)]) });
  sheet.inputNames.forEach((name, input) => {
    const [lows, highs] = ['0', '1'].map((mark) => cubes.filter((cube) => cube[input] === mark));
    const added = new Map<Pattern, string[]>();
    for (const low of lows) {
      for (const high of highs) {
        const consensus = intersectPatterns(withColumn(low, input, '-'), withColumn(high, input, '-'));
        if (consensus === undefined || added.has(consensus) || cubes.some((cube) => includes(cube, consensus)))
          continue;
        added.set(consensus, [term(low), 'and', term(high), 'give', term(consensus)]);
      }
    }
    if (added.size === 0) return;
    const all = [...cubes, ...added.keys()];
    cubes = absorb(all);
    const absorbed = all.filter((cube) => !cubes.includes(cube));
    sheet.steps.push({ title: `Consensus on ${name}`, rows: [...added.values()] });
    if (absorbed.length > 0) sheet.steps.push({ title: 'Absorbed', rows: [[absorbed.map(term).join(', ')]] });
  });
  return cubes;
}

/** Multiplies out a product of sums, dropping contradictory and absorbed terms. */
function nelson(sheet: Worksheet): Pattern[] {
  const { fn, term } = sheet;
  const blank = '-'.repeat(fn.on.inputs);
  const zeros = emptyLike(fn.on);
  for (const row of rowsWith(sheet, '0')) zeros.add(sheet.points[row], '1');
  let products = [blank];
  const rows = patternsOf(minimize({ on: zeros }, { effort: 'fast' }).cover).map((zero) => {
    const factor = indices(zero.length).flatMap((at) =>
      zero[at] === '-' ? [] : [withColumn(blank, at, zero[at] === '0' ? '1' : '0')],
    );
    products = absorb(
      products.flatMap((product) => factor.flatMap((literal) => intersectPatterns(product, literal) ?? [])),
    );
    return [factor.map(term).join(', ') || 'none', products.map(term).join(', ') || 'none'];
  });
  sheet.steps.push({
    title: 'Multiplying out, one sum at a time',
    rows: [['terms of the sum', 'terms so far'], ...rows],
  });
  return products;
}

/** For each number of literals, the cubes on which the function is nowhere 0. */
function implicants({ fn, values }: Worksheet): Pattern[][] {
  const cubes = indices(fn.on.inputs).reduce(
    (stems) => stems.flatMap((stem) => [...'01-'].map((mark) => stem + mark)),
    [''],
  );
  const surviving = cubes.filter((cube) => rowsOf(cube).every((row) => values[row] !== '0'));
  return indices(fn.on.inputs + 1).map((literals) => surviving.filter((cube) => literalsIn(cube) === literals));
}

/** Gives every product a coefficient, and clears those of each row that is 0. The survivors are the implicants. */
function undeterminedCoefficients(sheet: Worksheet): Pattern[] {
  const surviving = implicants(sheet).flat();
  const all = 3 ** sheet.fn.on.inputs;
  const sums = sheet.points.map((): string[] => []);
  for (const cube of surviving) for (const row of rowsOf(cube)) sums[row].push(`K[${cube}]`);
  sheet.steps.push({
    title: `The rows that are 0 clear ${all - surviving.length} of the ${all} coefficients, which leaves`,
    rows: rowsWith(sheet, '1').map((row) => [`row ${row}:`, `${sums[row].join(' + ')} = 1`]),
  });
  return absorb(surviving);
}

/**
 * Keeps the largest subcubes around each vertex that is 1. A minimum cover may need a smaller prime than those.
 *
 * Naoum, El Hichami, Al Achhab and El Mohajir, "Hypercube graph decomposition for Boolean simplification", 2019.
 */
function hypercube(sheet: Worksheet): Pattern[] {
  const bySize = implicants(sheet);
  const found = rowsWith(sheet, '1').map((row) => {
    const around = (cube: Pattern): boolean => includes(cube, sheet.points[row]);
    return { row, cubes: bySize.find((cubes) => cubes.some(around))?.filter(around) ?? [] };
  });
  const rows = found.map(({ row, cubes }) => [String(row), cubes.join(' ')]);
  sheet.steps.push({ title: 'Largest subcubes around each vertex', rows: [['vertex', 'subcubes'], ...rows] });
  return [...new Set(found.flatMap(({ cubes }) => cubes))];
}

/** The ways to find the primes to choose from. Each notes its steps on the sheet. */
export const METHODS = {
  'quine-mccluskey': quineMcCluskey,
  consensus: blakePoretsky,
  nelson,
  coefficients: undeterminedCoefficients,
  hypercube,
} as const;

export type Method = keyof typeof METHODS;
