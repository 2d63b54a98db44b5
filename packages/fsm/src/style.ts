import { DiagnosticError, intersectPatterns, type Machine, type Pattern, type StateId, type Transition } from '#ir';
import { separatedRows, transitionsByState } from './behaviour.js';
import type { Reduction } from './reduction/reachable.js';

/** Each state's outputs, if no output of any state depends on the inputs. */
export function mooreOutputs(machine: Machine): Pattern[] | undefined {
  const outputs = transitionsByState(machine).map((rows) =>
    rows.reduce<Pattern | undefined>(
      (known, row) => (known === undefined ? undefined : intersectPatterns(known, row.outputs)),
      '-'.repeat(machine.outputs),
    ),
  );
  return outputs.every((pattern) => pattern !== undefined) ? outputs : undefined;
}

/** Gives each state its outputs on all inputs, so that states can merge only into a Moore machine again. */
export function withMooreOutputs(machine: Machine, outputs: readonly Pattern[]): Machine {
  const inputs = '-'.repeat(machine.inputs);
  const transitions = [
    ...machine.transitions.map((row) => ({ ...row, outputs: outputs[row.from] })),
    ...outputs.map((pattern, from) => ({ from, inputs, to: undefined, outputs: pattern })),
  ];
  return { ...machine, transitions };
}

/** Moves each state's outputs onto the transitions that enter it. They then come one clock earlier. */
export function toMealy(machine: Machine, outputs: readonly Pattern[]): Machine {
  const transitions = machine.transitions.flatMap((row) =>
    row.to === undefined ? [] : { ...row, outputs: outputs[row.to] },
  );
  return { ...machine, transitions };
}

/**
 * Splits each state by the outputs with which it is entered, and makes those its own. They then come one clock later,
 * and are unspecified in the first cycle. Outputs on the way to an unspecified state get a state that stands for none.
 */
export function toMoore(machine: Machine): Reduction {
  const rows = separatedRows(machine);
  if (!rows) {
    throw new DiagnosticError('too-large', 'the outputs combine in too many ways for a Moore machine', {
      help: '--registered-outputs has the same timing and adds no state',
    });
  }
  const ids = new Map<string, StateId>();
  const split: Pick<Transition, 'to' | 'outputs'>[] = [];
  const idOf = ({ to, outputs }: Pick<Transition, 'to' | 'outputs'>): StateId => {
    const key = `${to} ${outputs}`;
    const id = ids.get(key) ?? split.push({ to, outputs }) - 1;
    ids.set(key, id);
    return id;
  };
  const initial = idOf({ to: machine.initial, outputs: '-'.repeat(machine.outputs) });
  const transitions: Transition[] = [];
  for (const [from, { to }] of split.entries()) {
    for (const row of to === undefined ? [] : rows[to]) transitions.push({ ...row, from, to: idOf(row) });
  }
  const states = split.map(({ to, outputs }) => `${to === undefined ? '' : machine.states[to]}/${outputs}`);
  return {
    machine: withMooreOutputs(
      { ...machine, states, initial, transitions },
      split.map(({ outputs }) => outputs),
    ),
    classes: split.map(({ to }) => (to === undefined ? [] : [to])),
  };
}
