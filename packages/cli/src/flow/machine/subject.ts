import {
  chain,
  type Codes,
  dropUnreachable,
  mooreOutputs,
  type Reduction,
  toMealy,
  toMoore,
  withMooreOutputs,
} from '#fsm';
import {
  type Controller,
  DiagnosticError,
  type Elaboration,
  indices,
  type Literal,
  type Machine,
  type Pattern,
  tabulate,
} from '#ir';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';

/** A design's machine in the style that was asked for, with all that its encodings share. */
export interface Subject {
  readonly elaboration: Elaboration;
  readonly conditions: readonly Literal[];
  /** The names of the specification's states, to which all classes refer. */
  readonly names: readonly string[];
  /** The states that can be reached, none of them merged. */
  readonly written: Reduction;
  /** Their codes in the specification, if it has any and no state was split. */
  readonly given?: Codes;
  /** The clocks by which the conversion of style delays the outputs. */
  readonly shift: -1 | 0 | 1;
  /** If the outputs come early, those of the first cycle, which the machine no longer gives. */
  readonly firstOutputs?: Pattern;
  readonly reachable?: readonly Pattern[];
}

type Styled = Pick<Subject, 'shift' | 'firstOutputs'> & Reduction;

function checkConvertible({ design, aig, values, cares, sources }: Elaboration, style: string): void {
  const bypassed = aig.cone([...values, ...cares]).some((node) => !aig.isAnd(node) && aig.inputIndex(node) < sources);
  const help = '--registered-outputs takes the outputs of any clocked design from flip-flops';
  refuseOption(design.registers.length > 0 && `--style ${style}`, 'a design with registers', help);
  refuseOption(bypassed && `--style ${style}`, 'a design whose inputs reach an output around the machine', help);
}

function restyle({ settings }: Context, elaboration: Elaboration, reachable: Reduction): Styled {
  const { style, encoding, registeredOutputs } = settings;
  if (!style) return { ...reachable, shift: 0 };
  checkConvertible(elaboration, style);
  const { machine } = reachable;
  const outputs = mooreOutputs(machine);
  const become = (other: Machine): Reduction => ({ ...reachable, machine: other });
  if (style === 'mealy') {
    if (!outputs) return { ...reachable, shift: 0 };
    const { aig, sources, values } = elaboration;
    const lines = [...outputs[machine.initial]].map((digit) => Number(digit === '1'));
    const first = aig.simulate(values, [...indices(sources).fill(0), ...lines]);
    return { ...become(toMealy(machine, outputs)), shift: -1, firstOutputs: first.map((word) => word & 1).join('') };
  }
  if (outputs) return { ...become(withMooreOutputs(machine, outputs)), shift: 0 };
  if (registeredOutputs) {
    throw new DiagnosticError(
      'conflicting-options',
      '--style moore and --registered-outputs would each delay the outputs of this Mealy machine by a clock',
      {
        help: '--style moore --encoding output takes the outputs from flip-flops with one clock of delay',
      },
    );
  }
  if (encoding === 'given') {
    throw new DiagnosticError(
      'conflicting-options',
      '--encoding given has no codes for the states that --style moore adds',
    );
  }
  return { ...chain(reachable, toMoore(machine)), shift: 1 };
}

export function subjectOf(
  context: Context,
  elaboration: Elaboration,
  controller: Controller,
  reachable?: readonly Pattern[],
): Subject {
  const { conditions, machine: specified } = tabulate(elaboration, controller);
  const { machine, classes, shift, firstOutputs } = restyle(context, elaboration, dropUnreachable(specified));
  const codes = shift === 1 ? [undefined] : classes.map(([state]) => controller.chart.states[state].code);
  const given = codes.every((code) => code !== undefined) ? codes : undefined;
  return {
    elaboration,
    conditions,
    names: specified.states,
    written: { machine, classes },
    given,
    shift,
    firstOutputs,
    reachable,
  };
}
