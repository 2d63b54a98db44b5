import type { MapOptions } from '#mapping';
import type { Context } from '../context.js';
import type { Synthesis } from '../implementation.js';
import type { Subject } from '../machine/subject.js';
import { synthesizeAddressed } from './addressed.js';
import { synthesizePhaseRegister } from './phase-register.js';

/** A structure gives its codes a meaning, such as an address, so its states are listed by them. */
function inOrderOfCodes({ machine, ...rest }: Synthesis): Synthesis {
  const states = machine?.states.toSorted((left, right) => (left.code < right.code ? -1 : 1)) ?? [];
  return { ...rest, machine: machine && { ...machine, states } };
}

/** Builds a machine in the structure that was asked for. Undefined for a flat one. */
export function synthesizeStructure(
  context: Context,
  target: MapOptions,
  subject: Subject,
): Promise<Synthesis> | undefined {
  const { structure = 'flat' } = context.settings;
  if (structure === 'flat') return undefined;
  context.progress('arranging the controller');
  const synthesize = structure === 'phase-register' ? synthesizePhaseRegister : synthesizeAddressed;
  return synthesize(context, target, subject).then(inOrderOfCodes);
}
