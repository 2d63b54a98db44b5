import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addAtMost } from '../src/sat/cardinality.js';
import { addAtMostOne, addExactlyOne, type SatLiteral, SatSolver } from '../src/sat/index.js';

function pigeonholes(pigeons: number, holes: number): SatSolver {
  const solver = new SatSolver();
  const seats = Array.from({ length: pigeons }, () => solver.addVariables(holes));
  for (const seat of seats) solver.addClause(seat);
  for (let hole = 0; hole < holes; hole++) {
    addAtMostOne(
      solver,
      seats.map((seat) => seat[hole]),
    );
  }
  return solver;
}

describe('SatSolver', () => {
  it('agrees with enumeration as clauses and assumptions come and go', () => {
    const variables = 9;
    const literal = fc.nat(2 * variables + 1);
    const round = fc.tuple(
      fc.array(fc.array(literal, { minLength: 2, maxLength: 4 }), { maxLength: 20, size: 'max' }),
      fc.array(literal, { maxLength: 4 }),
    );
    const holds = (point: number, literal: SatLiteral): boolean =>
      (((2 * point) >> (literal >> 1)) & 1) !== (literal & 1);
    fc.assert(
      fc.property(fc.array(round, { minLength: 5 }), (rounds) => {
        const solver = new SatSolver();
        solver.addVariables(variables);
        let points = Array.from({ length: 2 ** variables }, (_, point) => point);
        const all: SatLiteral[][] = [];
        for (const [clauses, assumptions] of rounds) {
          for (const clause of clauses) solver.addClause(clause);
          all.push(...clauses);
          points = points.filter((point) => clauses.every((clause) => clause.some((literal) => holds(point, literal))));
          const possible = points.some((point) => assumptions.every((literal) => holds(point, literal)));
          expect(solver.solve(assumptions)).toBe(possible ? 'satisfiable' : 'unsatisfiable');
          if (!possible) continue;
          expect(all.every((clause) => clause.some((literal) => solver.value(literal)))).toBe(true);
          expect(assumptions.every((literal) => solver.value(literal))).toBe(true);
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('seats seven pigeons in seven holes but not eight', () => {
    expect(pigeonholes(7, 7).solve()).toBe('satisfiable');
    expect(pigeonholes(8, 7).solve()).toBe('unsatisfiable');
  });

  it('finds a planted solution that takes it past the forgetting of clauses', () => {
    const solver = new SatSolver();
    const variables = solver.addVariables(260);
    const planted = fc.sample(fc.nat(1), { seed: 2, numRuns: variables.length, unbiased: true });
    const clauses = fc
      .sample(fc.array(fc.nat(2 * variables.length - 1), { minLength: 3, maxLength: 3 }), {
        seed: 3,
        numRuns: 1500,
        unbiased: true,
      })
      // Keeping the complement of the solution a solution too hides it from the signs of the literals.
      .filter((clause) => new Set(clause.map((pick) => (pick & 1) ^ planted[pick >> 1])).size === 2)
      .map((clause) => clause.map((pick) => variables[pick >> 1] ^ (pick & 1)));
    for (const clause of clauses) solver.addClause(clause);
    expect(solver.solve()).toBe('satisfiable');
    expect(solver.conflicts).toBeGreaterThan(2500);
    expect(clauses.every((clause) => clause.some((literal) => solver.value(literal)))).toBe(true);
  });

  it('gives up at its limits and can go on afterwards', () => {
    const solver = pigeonholes(8, 7);
    expect(solver.solve([], { conflicts: 10 })).toBe('unknown');
    expect(solver.conflicts).toBe(10);
    expect(solver.solve([], { shouldStop: () => true })).toBe('unknown');
    expect(solver.solve()).toBe('unsatisfiable');
  });
});

describe('cardinality constraints', () => {
  it('admit exactly the assignments within the bound', () => {
    for (const count of [0, 1, 4, 8]) {
      const check = (
        add: (solver: SatSolver, literals: SatLiteral[]) => void,
        allows: (ones: number) => boolean,
      ): void => {
        const solver = new SatSolver();
        const literals = solver.addVariables(count);
        add(solver, literals);
        for (let point = 0; point < 2 ** count; point++) {
          const values = literals.map((literal, at) => literal ^ ((point >> at) & 1));
          const ones = values.filter((literal) => !(literal & 1)).length;
          expect(solver.solve(values) === 'satisfiable').toBe(allows(ones));
        }
      };
      check(addAtMostOne, (ones) => ones <= 1);
      check(addExactlyOne, (ones) => ones === 1);
      for (const bound of [-1, 0, 2, 3, 8]) {
        check(
          (solver, literals) => addAtMost(solver, literals, bound),
          (ones) => ones <= bound,
        );
      }
    }
  });
});
