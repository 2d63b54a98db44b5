import { DiagnosticError, grayCodes, type Machine, unlessOverflow } from '#ir';
import { adjacencyCodes, affinityCodes } from './adjacency.js';
import { binaryCodes, type Codes, johnsonCodes, leastBits, oneHotCodes } from './codes.js';
import { outputCodes } from './output.js';
import { partitionCodes } from './partition.js';

/** The encodings that follow from a machine alone. */
export const ENCODINGS = ['binary', 'gray', 'johnson', 'one-hot', 'output', 'adjacency', 'partition'] as const;

export type Encoding = (typeof ENCODINGS)[number];

/** Those, and the ones that serve only to start a search. */
export type Scheme = Encoding | 'affinity' | 'moore-output';

const ENCODERS: Readonly<Record<Scheme, (machine: Machine, seed: number) => Codes>> = {
  binary: ({ states }) => binaryCodes(states.length),
  gray: ({ states }) => grayCodes(leastBits(states.length)).slice(0, states.length),
  johnson: ({ states }) => johnsonCodes(states.length),
  'one-hot': ({ states }) => oneHotCodes(states.length),
  output: (machine) => outputCodes(machine),
  adjacency: adjacencyCodes,
  partition: partitionCodes,
  affinity: affinityCodes,
  'moore-output': (machine) => outputCodes(machine, true),
};

/** These take memory with the square of the number of states. */
const QUADRATIC: readonly Scheme[] = ['johnson', 'one-hot', 'adjacency', 'affinity'];
const MOST_QUADRATIC_STATES = 1024;

export function codesFor(machine: Machine, scheme: Scheme, seed: number = 1): Codes {
  const { length } = machine.states;
  if (length === 1) return [''];
  const fits = length <= MOST_QUADRATIC_STATES || !QUADRATIC.includes(scheme);
  const codes = fits && unlessOverflow(() => ENCODERS[scheme](machine, seed));
  if (codes) return codes;
  const why = fits ? 'its inputs combine in too many ways' : `it has over ${MOST_QUADRATIC_STATES} states`;
  throw new DiagnosticError('too-large', `the machine is too large for ${scheme} codes: ${why}`, {
    help: 'use --encoding auto, binary or gray',
  });
}
