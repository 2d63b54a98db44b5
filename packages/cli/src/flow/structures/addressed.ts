import { chain, counterControllerOf, microprogramOf, mooreOutputs, reduceStates, type Reduction } from '#fsm';
import { binaryDigits, functionOfRows, logicOfFunction, type Machine } from '#ir';
import { type MapOptions, shareFunctions } from '#mapping';
import type { Context } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { describeStates } from '../machine/describe-states.js';
import type { Wire } from '../netlist-parts.js';
import { bestOf, orRefusal } from '../ranking.js';
import { tableOf } from '../machine/realize.js';
import { registerOutputs } from '../machine/registered-outputs.js';
import type { Subject } from '../machine/subject.js';
import { Assembly } from './assembly.js';
import type { Structure } from './summary.js';
import { addConditions, addDataPath, isForFpga, lineNames, orTooLarge } from './surroundings.js';

/** A controller whose state register counts. */
interface Controller {
  readonly codes: readonly string[];
  readonly structure: Structure;
  /** Builds the logic from the state, and returns the machine's outputs and then the next state. */
  readonly build: (assembly: Assembly, state: readonly Wire[]) => Promise<Wire[]>;
}

function counterOf({ settings, search }: Context, subject: Subject, machine: Machine): Controller {
  // Moore outputs get a block of their own, which reads no input.
  const own = settings.style === 'moore' ? mooreOutputs(machine) : undefined;
  const steered = own
    ? { ...machine, outputs: 0, transitions: machine.transitions.map((row) => ({ ...row, outputs: '' })) }
    : machine;
  const { codes, control, counter, steps, jumps } = counterControllerOf(steered, settings.safe ?? false, search.seed);
  const counterBits = codes[0].length;
  const rows = (own ?? []).map((outputs, state) => ({ inputs: codes[state], outputs }));
  const decoder = logicOfFunction(functionOfRows(counterBits, machine.outputs - steered.outputs, rows));
  return {
    codes,
    structure: { summary: { name: 'counter', counterBits, steps, jumps }, header: [] },
    build: async (assembly, state) => {
      const inputs = [...(await addConditions(assembly, subject)), ...state];
      const decoded = await assembly.add('The outputs', decoder, state);
      const lines = await assembly.add('The control of the counter', logicOfFunction(control), inputs);
      const [step, jump, ...loaded] = lines.splice(steered.outputs);
      assembly.note(step, 'Step');
      assembly.note(jump, 'Jump');
      return [...decoded, ...lines, ...(await assembly.add('The counter', counter, [...state, step, jump, ...loaded]))];
    },
  };
}

function microcodeOf(context: Context, subject: Subject, machine: Machine): Controller {
  const { search } = context;
  const { codes, words, jumpsPerWord, stateOutputs, jumpOutputs, conditions, sequencer } = orTooLarge(context, () =>
    microprogramOf(machine, (tests) => shareFunctions(machine.inputs, tests, search), search.seed),
  );
  const bits = words.map((fields) => fields.join(''));
  const names = lineNames(subject);
  const field = (lines: readonly number[]): string[] =>
    lines.length > 0 ? [`{${lines.map((line) => names[line]).join(', ')}}`] : [];
  const jump = ['condition', 'address', ...field(jumpOutputs)].join(', ');
  const layout = [...field(stateOutputs), `${jumpsPerWord} x (${jump})`, ...field(jumpOutputs)];
  const figures = { romWords: words.length, romWidth: bits[0].length, jumpsPerWord, conditions: conditions.on.outputs };
  const header = [
    `A word of the ROM holds: ${layout.join(', ')}`,
    'The first jump whose condition holds is taken, and else the next word. Condition 0 never holds, and 1 always does.',
  ];
  const summary = { name: 'microcode', ...figures } as const;
  const rows = bits.map((outputs, at) => ({ inputs: binaryDigits(BigInt(at), codes[0].length), outputs }));
  const listing = rows.map(({ inputs }, at) => `  ${inputs} ${words[at].join('_')}`);
  const inCells = isForFpga(context);
  return {
    codes,
    structure: inCells ? { summary, header: [...header, ...listing] } : { summary, header, rom: words },
    build: async (assembly, state) => {
      const word = inCells
        ? await assembly.add('The ROM', logicOfFunction(functionOfRows(state.length, figures.romWidth, rows)), state)
        : assembly.addRom(bits, state);
      const inputs = await addConditions(assembly, subject);
      const tests = await assembly.add('The conditions of the jumps', logicOfFunction(conditions), inputs);
      tests.forEach((wire, at) => assembly.note(wire, `Condition ${at + 2}`));
      return assembly.add('The sequencer', sequencer, [...state, ...word, ...tests]);
    },
  };
}

async function realize(context: Context, target: MapOptions, subject: Subject, states: Reduction): Promise<Synthesis> {
  const { structure: name, registeredOutputs } = context.settings;
  const { sources } = subject.elaboration;
  const machine = tableOf(context, states);
  const { codes, structure, build } = (name === 'counter' ? counterOf : microcodeOf)(context, subject, machine);
  const assembly = new Assembly(context, target, sources + codes[0].length);
  const lines = await build(assembly, assembly.inputWires().slice(sources));
  const next = lines.splice(machine.outputs);
  const register = { name: 'state', encoding: 'counting', codes, home: machine.initial };
  const synthesis = {
    mapping: assembly.finish([...(await addDataPath(context, assembly, subject, lines)), ...next]),
    ...describeStates(context, subject, register, states.classes),
    structure: { ...structure, notes: assembly.notes },
    outputDelay: subject.shift,
  };
  return registeredOutputs ? registerOutputs(context, synthesis, subject.firstOutputs) : synthesis;
}

/**
 * Builds a machine around a counter or a microprogram. Merged states branch in more ways, so the machine as written is
 * tried too: a counter by its cells, and a microprogram by the bits of its ROM.
 */
export async function synthesizeAddressed(context: Context, target: MapOptions, subject: Subject): Promise<Synthesis> {
  const { written } = subject;
  const reduced = chain(written, reduceStates(written.machine, context.search));
  const variants = reduced.classes.length < written.classes.length ? [reduced, written] : [written];
  const outcomes = await Promise.all(variants.map((states) => orRefusal(realize(context, target, subject, states))));
  const romBits = outcomes.map((outcome) => {
    if (outcome instanceof Error) return Infinity;
    const summary = outcome.structure?.summary;
    return summary?.name === 'microcode' ? summary.romWords * summary.romWidth : 0;
  });
  return bestOf(
    outcomes.filter((_, at) => romBits[at] === Math.min(...romBits)),
    target,
  );
}
