import type { Diagnostic, StateId } from '#ir';
import { quote, warningAt } from './text/messages.js';
import type { Word } from './text/words.js';

/** A warning for the first state that no arc leads to from the initial one, which is how a misspelt state shows. */
export function unreachableWarnings(
  states: readonly Word[],
  arcs: readonly { readonly from: StateId; readonly to: StateId | undefined }[],
  initial: StateId,
): Diagnostic[] {
  const successors = states.map((): StateId[] => []);
  for (const { from, to } of arcs) if (to !== undefined) successors[from].push(to);
  const reached = new Set([initial]);
  for (const state of reached) for (const next of successors[state]) reached.add(next);
  const lost = states.find((_, state) => !reached.has(state));
  return lost ? [warningAt(lost, 'unreachable-state', `no path leads to state ${quote(lost.text)}`)] : [];
}
