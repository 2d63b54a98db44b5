import { findPhases, oneHotCodes, type Phases, recodeOutputs, restingOutputs, type StoringMachine } from '#fsm';
import {
  Aig,
  columnNames,
  type FlipFlops,
  indices,
  type Logic,
  logicOfFunction,
  type PartialFunction,
  type Signal,
  totalWidth,
  TRUE,
} from '#ir';
import { type Identification, identifyChanges, type MapOptions, phaseLogic } from '#mapping';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { describeStates } from '../machine/describe-states.js';
import { leavingPorts } from '../machine/registered-outputs.js';
import type { Subject } from '../machine/subject.js';
import type { Wire } from '../netlist-parts.js';
import { Assembly } from './assembly.js';
import { changeTable } from './change-table.js';
import { addConditions, addDataPath, conditionNames, isForFpga, lineNames, orTooLarge, whole } from './surroundings.js';

/** An output port and its columns among the design's outputs. */
interface Port {
  readonly signal: Signal;
  readonly columns: readonly number[];
}

/** How the machine's lines reach the ports. */
interface Wiring {
  /** The ports that the machine drives directly, which get set/clear flip-flops. */
  readonly stored: readonly Port[];
  /** The others, which get D flip-flops behind their logic. */
  readonly computed: readonly Port[];
  /** The columns of those ports and of the registers' next values. */
  readonly dataColumns: readonly number[];
  /** The lines behind the stored ports, and those that the logic around the machine reads at once. */
  readonly storedLines: readonly number[];
  readonly immediateLines: readonly number[];
}

interface Plan extends StoringMachine {
  readonly decoder?: PartialFunction;
  readonly phases: Phases;
  readonly identification: Identification;
}

function wiringOf({ elaboration: { design, aig, values, cares, assumed, controller } }: Subject): Wiring {
  const lines = controller?.lines ?? [];
  let end = 0;
  const ports = design.outputs.map((signal) => ({ signal, columns: indices(signal.width).map(() => end++) }));
  const stored = ports.filter(({ columns }) => columns.every((at) => lines.includes(values[at]) && cares[at] === TRUE));
  const computed = ports.filter((port) => !stored.includes(port));
  const dataColumns = [...computed.flatMap(({ columns }) => columns), ...indices(values.length).slice(end)];
  // The assumptions free the logic around the machine, which must therefore see the lines that they read.
  const read = new Set(aig.cone(dataColumns.flatMap((at) => [values[at], cares[at], assumed])));
  return {
    stored,
    computed,
    dataColumns,
    storedLines: stored.flatMap(({ columns }) => columns.map((at) => lines.indexOf(values[at]))),
    immediateLines: indices(lines.length).filter((line) => read.has(lines[line] >> 1)),
  };
}

/** Of the groupings into the fewest phases, takes that with the fewest identifying functions and then the least wiring. */
function planOf(context: Context, { written, firstOutputs }: Subject, wiring: Wiring): Plan {
  const { search, settings } = context;
  const lines = [...wiring.storedLines, ...wiring.immediateLines];
  const transitions = written.machine.transitions.map((row) => ({
    ...row,
    outputs: lines.map((line) => row.outputs[line]).join(''),
  }));
  const machine = { ...written.machine, outputs: lines.length, transitions };
  const initial = firstOutputs
    ? wiring.stored.flatMap(({ columns }) => columns.map((at) => firstOutputs[at])).join('')
    : restingOutputs(machine, wiring.storedLines.length);
  refuseOption(
    settings.outputDecoder && initial === '' && '--output-decoder',
    'a machine that drives no output port directly',
  );
  const storing = settings.outputDecoder
    ? orTooLarge(context, () => recodeOutputs({ machine, initial }, !firstOutputs, search))
    : { machine, initial };
  const plans = findPhases(storing, search).map((phases) => ({
    ...storing,
    phases,
    identification: orTooLarge(context, () => identifyChanges(phases.machine, search)),
  }));
  const functions = ({ identification }: Plan): number => identification.functions.on.outputs;
  const effects = ({ identification: { changes } }: Plan): number =>
    changes.reduce((sum, { raised, to }) => sum + raised.length + (to === undefined ? 0 : 2), 0);
  return plans.sort((left, right) => functions(left) - functions(right) || effects(left) - effects(right))[0];
}

/** Deals some columns out to signals, in order. */
function dealt<Item>(items: readonly Item[], signals: readonly Signal[]): Item[][] {
  let end = 0;
  return signals.map(({ width }) => items.slice(end, (end += width)));
}

function banksOf(signals: readonly Signal[], initial: string, kind: 'd' | 'sr'): FlipFlops[] {
  return dealt([...initial], signals).map((digits, at) => ({
    signal: signals[at],
    initial: BigInt(`0b0${digits.join('')}`),
    kind,
  }));
}

/** From the set pins, the clear pins and the present values, to the next values. */
function setClearLogic(width: number): Logic {
  const aig = new Aig(3 * width);
  const [sets, clears, present] = [0, 1, 2].map((part) => aig.inputs.slice(part * width, (part + 1) * width));
  return whole(
    aig,
    sets.map((set, bit) => aig.or(set, aig.and(clears[bit] ^ 1, present[bit]))),
  );
}

/** Builds a machine as one-hot phases, identifying functions and set/clear flip-flops for the outputs. */
export async function synthesizePhaseRegister(
  context: Context,
  target: MapOptions,
  subject: Subject,
): Promise<Synthesis> {
  const { design, settings } = context;
  const { elaboration, written, firstOutputs, shift } = subject;
  const wiring = wiringOf(subject);
  const { initial, decoder, phases, identification } = planOf(context, subject, wiring);
  const { length } = phases.members;
  const codes = length > 1 ? oneHotCodes(length) : [''];
  const [storedPorts, computedPorts] = [wiring.stored, wiring.computed].map((ports) =>
    ports.map(({ signal }) => signal),
  );
  const held = decoder ? [{ name: 'output_code', width: initial.length, lowIndex: 0 }] : storedPorts;

  const widths = [elaboration.sources, codes[0].length, initial.length, totalWidth(computedPorts)];
  const assembly = new Assembly(
    context,
    target,
    widths.reduce((sum, width) => sum + width),
  );
  const inputs = assembly.inputWires();
  const [, phase, stored, computed] = widths.map((width) => inputs.splice(0, width));
  const conditions = await addConditions(assembly, subject);
  const functions = await assembly.add(
    'The identifying functions',
    logicOfFunction(identification.functions),
    conditions,
  );
  functions.forEach((wire, at) => assembly.note(wire, `F${at + 1}`));
  const recovery = settings.safe ? initial + initial.replace(/./g, (digit) => String(1 - Number(digit))) : undefined;
  const signals = await assembly.add('What each function does in each phase', phaseLogic(identification, recovery), [
    ...functions,
    ...phase,
  ]);
  const [sets, clears] = [0, 1].map(() => dealt(signals.splice(0, initial.length), held));
  const immediate = signals.splice(0, wiring.immediateLines.length);
  const lines = indices(written.machine.outputs).map((line) => immediate[wiring.immediateLines.indexOf(line)] ?? 0);
  const data = await addDataPath(context, assembly, subject, lines, wiring.dataColumns);
  const shown = decoder ? await assembly.add('The output decoder', logicOfFunction(decoder), stored) : stored;
  const ports: Wire[] = [];
  const portColumns = [...wiring.stored, ...wiring.computed].flatMap(({ columns }) => columns);
  [...shown, ...computed].forEach((wire, at) => (ports[portColumns[at]] = wire));
  const kind = isForFpga(context) ? 'd' : 'sr';
  const pins =
    kind === 'd'
      ? await assembly.add('Setting and clearing', setClearLogic(stored.length), [sets, clears, stored].flat(2))
      : held.flatMap((_, bank) => [...sets[bank], ...clears[bank]]);
  const outputs = [...ports, ...data.slice(computed.length), ...signals, ...pins, ...data.slice(0, computed.length)];

  const situations = phases.members.map((members) =>
    members.flatMap(({ state, stored }) => written.classes[state].map((specified) => ({ specified, stored }))),
  );
  const register = { name: 'phase', encoding: 'one-hot', codes, home: phases.machine.initial };
  const classes = situations.map((members) => members.map(({ specified }) => specified));
  const { flipFlops, stateMap, machine } = describeStates(context, subject, register, classes);
  const contents = subject.names.map((): string[] => []);
  for (const { specified, stored } of situations.flat()) contents[specified].push(stored);
  const early = portColumns.slice(shown.length).map((at) => firstOutputs?.[at] ?? '0');
  const names = lineNames(subject);
  return {
    mapping: assembly.finish(outputs),
    flipFlops: [
      ...leavingPorts(design, flipFlops),
      ...banksOf(held, initial, kind),
      ...banksOf(computedPorts, early.join(''), 'd'),
    ],
    stateMap: { ...stateMap, memory: { registers: held, contents } },
    machine,
    outputDelay: shift === -1 ? 0 : 1,
    structure: {
      summary: {
        name: 'phase-register',
        phases: length,
        identifyingFunctions: functions.length,
        storedBits: initial.length,
        outputDecoder: decoder !== undefined,
      },
      header: changeTable(identification, {
        inputs: conditionNames(subject),
        stored: columnNames(held),
        immediate: wiring.immediateLines.map((line) => names[line]),
      }),
      notes: assembly.notes,
    },
  };
}
