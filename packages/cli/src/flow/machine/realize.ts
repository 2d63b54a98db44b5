import {
  closeLoop,
  type Codes,
  encodeMachine,
  type Reduction,
  type Sketch,
  structureOf,
  withSketchedCover,
} from '#fsm';
import type { FlipFlopKind, Machine } from '#ir';
import { factorShared, type MapOptions } from '#mapping';
import { type Context, map } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { describeStates } from './describe-states.js';
import { mapApart, readsInputs } from './moore-outputs.js';
import type { Subject } from './subject.js';

/** One way to build a machine. */
export interface Candidate {
  /** The name under which the report gives the codes. */
  readonly encoding: string;
  readonly states: Reduction;
  readonly codes: Codes;
  readonly flipFlop: FlipFlopKind;
  readonly sketch?: Sketch;
  /** The size that the sketch promises. */
  readonly estimate?: number;
  /** Whether two-level minimization starts from the sketch's terms. It then cannot do worse, but has less freedom. */
  readonly fromTerms?: boolean;
}

/** To the proof of recovery, a state that stands for none of the specification's has an unused code. */
function withoutDeadEnds({ machine, classes }: Reduction): Machine {
  const free = { inputs: '-'.repeat(machine.inputs), outputs: '-'.repeat(machine.outputs) };
  const exits = classes.flatMap((members, from) => (members.length > 0 ? [] : { ...free, from, to: machine.initial }));
  return { ...machine, transitions: [...machine.transitions, ...exits] };
}

/** The machine whose table a candidate's logic and sketch are made from. */
export function tableOf({ settings }: Context, states: Reduction): Machine {
  return settings.safe ? withoutDeadEnds(states) : states.machine;
}

/** Maps the whole design with a candidate's states, codes and flip-flops. */
export async function realize(
  context: Context,
  subject: Subject,
  candidate: Candidate,
  target: MapOptions,
): Promise<Synthesis> {
  const { settings } = context;
  const { elaboration, conditions, reachable, shift } = subject;
  const { encoding, states, codes, flipFlop: kind, sketch, fromTerms } = candidate;
  const table = encodeMachine(tableOf(context, states), codes, kind);
  const home = codes[states.machine.initial];
  const logic = sketch && fromTerms ? withSketchedCover(table, sketch) : table;
  const structure = sketch && structureOf(sketch, table.on.inputs, factorShared);
  const machine = { conditions, codes, logic, structure, recovery: settings.safe ? home : undefined };
  let mapping = await map(context, closeLoop(elaboration, machine, reachable, kind), target);
  if (settings.style === 'moore' && readsInputs(context, mapping.netlist)) {
    mapping = await mapApart(context, subject, machine, kind, target);
  }

  const register = { name: 'state', encoding, codes, home: states.machine.initial };
  const { flipFlops, ...described } = describeStates(context, subject, register, states.classes);
  return { mapping, flipFlops: flipFlops.map((bank) => ({ ...bank, kind })), ...described, outputDelay: shift };
}
