import { closeLoop, ENCODINGS, reachableRegisterValues } from '#fsm';
import { DiagnosticError, elaborate, type Elaboration, FLIP_FLOP_KINDS, type FlipFlopKind, type Pattern } from '#ir';
import type { MapOptions } from '#mapping';
import { type Context, map } from '../context.js';
import type { EncodingCost, Synthesis } from '../implementation.js';
import { synthesizeStructure } from '../structures/synthesize-structure.js';
import { EncodingChooser } from './choose-encoding.js';
import { bestOf, flipFlopCount, orRefusal, type Outcome } from '../ranking.js';
import { registerOutputs } from './registered-outputs.js';
import { type Subject, subjectOf } from './subject.js';

function kindsOf({ settings: { flipFlop = 'd' } }: Context): readonly FlipFlopKind[] {
  return flipFlop === 'auto' ? FLIP_FLOP_KINDS : [flipFlop];
}

async function synthesizeRegisters(
  context: Context,
  target: MapOptions,
  elaboration: Elaboration,
  reachable?: readonly Pattern[],
): Promise<Synthesis> {
  const build = async (kind: FlipFlopKind): Promise<Synthesis> => ({
    mapping: await map(context, closeLoop(elaboration, undefined, reachable, kind), target),
    flipFlops: context.design.registers.map(({ signal, initial }) => ({ signal, initial, kind })),
    stateMap: { codes: [], reachable },
  });
  return bestOf(await Promise.all(kindsOf(context).map((kind) => orRefusal(build(kind)))), target);
}

function costOf(encoding: string, outcome: Outcome): EncodingCost {
  if (outcome instanceof DiagnosticError) return { encoding, error: outcome.message };
  return {
    encoding,
    states: outcome.machine?.states.length,
    flipFlops: flipFlopCount(outcome),
    ...outcome.mapping.statistics,
  };
}

async function synthesizeMachine(context: Context, target: MapOptions, subject: Subject): Promise<Synthesis> {
  const { encoding = 'auto', compare, registeredOutputs } = context.settings;
  context.progress('choosing state codes');
  const chooser = new EncodingChooser(context, subject, target, kindsOf(context));
  const names = compare
    ? (['auto', ...ENCODINGS, ...(subject.given ? (['given'] as const) : [])] as const)
    : [encoding];
  const outcomes = await Promise.all(
    names.map(async (name) => {
      const outcome = await (name === 'auto' ? chooser.searched() : chooser.named(name));
      return registeredOutputs && !(outcome instanceof DiagnosticError)
        ? registerOutputs(context, outcome, subject.firstOutputs)
        : outcome;
    }),
  );
  const best = bestOf(
    outcomes.filter((_, at) => encoding === 'auto' || names[at] === encoding),
    target,
  );
  if (!compare || !best.machine) return best;
  return { ...best, machine: { ...best.machine, comparison: names.map((name, at) => costOf(name, outcomes[at])) } };
}

/** Takes a design with registers or a machine to flip-flops and the cells of a target. */
export async function synthesizeClocked(context: Context, target: MapOptions): Promise<Synthesis> {
  const { safe, registeredOutputs } = context.settings;
  const elaboration = elaborate(context.design);
  const { controller } = elaboration;
  // A safe design must also do as specified from register values that only an upset can bring about.
  const reachable = safe ? undefined : reachableRegisterValues(elaboration);
  if (controller) {
    const subject = subjectOf(context, elaboration, controller, reachable);
    return synthesizeStructure(context, target, subject) ?? synthesizeMachine(context, target, subject);
  }
  const synthesis = await synthesizeRegisters(context, target, elaboration, reachable);
  return registeredOutputs ? registerOutputs(context, synthesis) : synthesis;
}
