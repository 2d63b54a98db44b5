import type { FlipFlops } from '#ir';
import type { Context } from '../context.js';
import type { Synthesis } from '../implementation.js';
import type { Subject } from './subject.js';

/** The flip-flops, state map and summary of a machine whose states have these codes and stand for these `classes`. */
export function describeStates(
  { design }: Context,
  { names, reachable }: Subject,
  register: {
    readonly name: string;
    readonly encoding: string;
    readonly codes: readonly string[];
    readonly home: number;
  },
  classes: readonly (readonly number[])[],
): Required<Pick<Synthesis, 'flipFlops' | 'stateMap' | 'machine'>> {
  const { name, encoding, codes, home } = register;
  const stateRegister = codes[0] === '' ? undefined : { name, width: codes[0].length, lowIndex: 0 };
  const state: FlipFlops[] = stateRegister ? [{ signal: stateRegister, initial: BigInt(`0b${codes[home]}`) }] : [];
  const standIns = names.map((): string[] => []);
  classes.forEach((members, at) => members.forEach((member) => standIns[member].push(codes[at])));
  const states = codes.map((code, at) => ({
    code,
    standsFor: [...new Set(classes[at])].map((member) => names[member]),
  }));
  return {
    flipFlops: [...design.registers.map(({ signal, initial }) => ({ signal, initial })), ...state],
    stateMap: { stateRegister, reachable, codes: standIns },
    machine: { specifiedStates: names.length, encoding, states },
  };
}
