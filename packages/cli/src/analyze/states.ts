import { findTraps } from '#analysis';
import { Behaviour, dropUnreachable, equivalenceClasses } from '#fsm';
import { counted, DiagnosticError, type Machine, type StateId, unlessOverflow } from '#ir';
import { section, setText } from '../terminal/sections.js';

export interface StatesReport {
  readonly states: readonly string[];
  readonly unreachable: readonly string[];
  /** The sets of two or more reachable states that specify exactly the same. */
  readonly equivalent: readonly (readonly string[])[];
  /** The sets of reachable states that only a reset leaves. */
  readonly traps: readonly (readonly string[])[];
}

export function analyzeStates(whole: Machine): StatesReport {
  const { machine } = dropUnreachable(whole);
  const names = (states: readonly StateId[]): string[] => states.map((state) => machine.states[state]);
  const reached = new Set(machine.states);
  const classes = unlessOverflow(() => equivalenceClasses(new Behaviour(machine)));
  if (!classes) throw new DiagnosticError('too-large', "the machine's guards take too large a decision diagram");
  return {
    states: whole.states,
    unreachable: whole.states.filter((state) => !reached.has(state)),
    equivalent: classes.filter(({ length }) => length > 1).map(names),
    traps: findTraps(machine).map(names),
  };
}

export function statesLines(name: string, { states, unreachable, equivalent, traps }: StatesReport): string[] {
  return section(`${name}: ${counted(states.length, 'state')}`, [
    ['unreachable', unreachable.join(', ') || 'none'],
    ['equivalent', equivalent.length > 0 ? equivalent.map(setText) : 'none'],
    ['traps', traps.length > 0 ? traps.map(setText) : 'none'],
  ]);
}
