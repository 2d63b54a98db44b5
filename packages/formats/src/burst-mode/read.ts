import { type Burst, designOf, type Pattern, type Source, type StateId } from '#ir';
import { checkLimit } from '../limits.js';
import { unreachableWarnings } from '../reachability.js';
import type { Reading } from '../reading.js';
import { checkDistinct } from '../tabular/buses.js';
import { didYouMean, errorAt, quote } from '../text/messages.js';
import { spanOfAll, startOf, type Word, wordsByLine } from '../text/words.js';

const WORD = /;[^\n]*|\||[^\s|;#]+/;
const ARGUMENTS = new Map([
  ['name', 'name NAME'],
  ['reset', 'reset STATE'],
  ['input', 'input NAME VALUE'],
  ['output', 'output NAME VALUE'],
]);

interface Ports {
  readonly role: 'input' | 'output';
  readonly names: readonly Word[];
  readonly columns: ReadonlyMap<string, number>;
  readonly values: Pattern;
}

function isTransition(line: readonly Word[]): boolean {
  return !ARGUMENTS.has(line[0].text) || /[+-]$/.test(line[2]?.text ?? '');
}

function linesOf(declarations: readonly Word[][], keyword: string): Word[][] {
  const form = ARGUMENTS.get(keyword) ?? '';
  const lines = declarations.filter(([first]) => first.text === keyword);
  const odd = lines.find((line) => line.length !== form.split(' ').length);
  if (odd) throw errorAt(spanOfAll(odd), 'syntax', `this line must read ${quote(form)}`);
  return lines;
}

function portsOf(declarations: readonly Word[][], role: Ports['role']): Ports {
  const lines = linesOf(declarations, role);
  for (const [, , value] of lines) {
    checkLimit('width', lines.length, value);
    if (!/^[01]$/.test(value.text)) throw errorAt(value, 'syntax', 'the initial value of a signal is 0 or 1');
  }
  return {
    role,
    names: lines.map(([, name]) => name),
    columns: new Map(lines.map(([, name], column) => [name.text, column])),
    values: lines.map(([, , value]) => value.text).join(''),
  };
}

function single(declarations: readonly Word[][], keyword: string): Word | undefined {
  const [first, second] = linesOf(declarations, keyword);
  if (second) throw errorAt([second[0], first[0]], 'duplicate-statement', `${quote(keyword)} is given twice`);
  return first?.[1];
}

function changesOf(words: readonly Word[], { role, columns }: Ports): Pattern {
  const changes = new Array<string>(columns.size).fill('-');
  for (const word of words) {
    if (!/.[+-]$/.test(word.text)) {
      const help = /[*\]]$/.test(word.text) ? 'extended burst mode is not supported' : undefined;
      throw errorAt(word, 'syntax', `expected an edge such as \`a+\` or \`a-\`, but found ${quote(word.text)}`, help);
    }
    const name = word.text.slice(0, -1);
    const column = columns.get(name);
    if (column === undefined) {
      const help = didYouMean(name, columns.keys()) ?? 'inputs stand before the `|`, and outputs after it';
      throw errorAt(word, 'unknown-name', `there is no ${role} ${quote(name)}`, help);
    }
    if (changes[column] !== '-') throw errorAt(word, 'syntax', `${quote(name)} stands twice in this burst`);
    changes[column] = word.text.endsWith('+') ? '1' : '0';
  }
  return changes.join('');
}

/** Reads a burst-mode machine: Nowick, "Automatic Synthesis of Burst-Mode Asynchronous Controllers", 1993. */
export function readBurstMode(source: Source, name: string): Reading {
  const lines = [...wordsByLine(source, WORD)]
    .map((line) => line.filter(({ text }) => text[0] !== ';'))
    .filter((line) => line.length > 0);
  const declarations = lines.filter((line) => !isTransition(line));
  const [inputs, outputs] = [portsOf(declarations, 'input'), portsOf(declarations, 'output')];
  checkDistinct([...inputs.names, ...outputs.names]);
  if (outputs.names.length === 0) throw errorAt(startOf(source), 'no-outputs', 'the machine has no output');

  const states = new Map<string, StateId>();
  const mentions: Word[] = [];
  const stateOf = (word: Word): StateId => {
    const state = states.get(word.text) ?? mentions.push(word) - 1;
    checkLimit('states', states.set(word.text, state).size, word);
    return state;
  };
  const bursts = lines.filter(isTransition).map((line, row): Burst => {
    const span = spanOfAll(line);
    checkLimit('cells', row * (inputs.names.length + outputs.names.length), span);
    const bar = line.findIndex(({ text }) => text === '|');
    const end = bar < 0 ? line.length : bar;
    if (end < 3)
      throw errorAt(span, 'syntax', 'a transition needs two states and an input edge', 'as in `0 1 a+ | z+`');
    return {
      from: stateOf(line[0]),
      to: stateOf(line[1]),
      inputs: changesOf(line.slice(2, end), inputs),
      outputs: changesOf(line.slice(end + 1), outputs),
      span,
    };
  });
  if (bursts.length === 0) throw errorAt(startOf(source), 'empty', 'the machine has no transitions');
  const reset = single(declarations, 'reset');
  if (reset && !states.has(reset.text)) {
    throw errorAt(
      reset,
      'unknown-state',
      `there is no state ${quote(reset.text)}`,
      didYouMean(reset.text, states.keys()),
    );
  }
  const initial = reset ? stateOf(reset) : 0;
  const design = designOf({
    name: single(declarations, 'name')?.text ?? name,
    inputs: inputs.names.map(({ text }) => ({ name: text, width: 1 })),
    outputs: outputs.names.map(({ text }) => ({ name: text, width: 1 })),
    blocks: [],
    clockless: {
      mode: 'burst',
      states: [...states.keys()],
      initial,
      inputs: inputs.values,
      outputs: outputs.values,
      bursts,
      span: bursts[0].span,
    },
  });
  return { design, warnings: unreachableWarnings(mentions, bursts, initial) };
}
