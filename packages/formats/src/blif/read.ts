import {
  type Block,
  designOf,
  type Expression,
  expression,
  type Register,
  type Signal,
  type Slice,
  type Source,
  wholeSignal,
} from '#ir';
import { dependencyOrder } from '../dependency-order.js';
import { checkLimit } from '../limits.js';
import { type Reading, readSlices } from '../reading.js';
import { checkDistinct, gatherBuses, signalsOf } from '../tabular/buses.js';
import { didYouMean, errorAt, loopError, noteAt, quote } from '../text/messages.js';
import { startOf, type Word } from '../text/words.js';
import { type BlifFile, type Gate, type Latch, type Network, parseBlif } from './parse.js';

/** The bit that each net of one network stands for. */
type Nets = Map<string, Slice>;

/** Makes signals whose names clash with no port and no other signal. */
class Names {
  readonly wires: Signal[] = [];
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  bit(wanted: string): Slice {
    let name = wanted;
    for (let suffix = 1; this.taken.has(name); suffix++) name = `${wanted}_${suffix}`;
    this.taken.add(name);
    return wholeSignal({ name, width: 1 });
  }

  wire(wanted: string): Slice {
    const bit = this.bit(wanted);
    this.wires.push(bit.signal);
    return bit;
  }
}

function lookUp(nets: Nets, name: Word): Slice {
  const bit = nets.get(name.text);
  if (!bit) throw errorAt(name, 'undriven', `nothing drives ${quote(name.text)}`, didYouMean(name.text, nets.keys()));
  return bit;
}

function checkDrivers(inputs: readonly Word[], { gates, latches }: Network): void {
  const drivers = new Map<string, Word>();
  for (const net of [...inputs, ...[...latches, ...gates].map(({ output }) => output)]) {
    const other = drivers.get(net.text);
    if (other) throw errorAt([net, other], 'driven-twice', `${quote(net.text)} is driven twice`);
    drivers.set(net.text, net);
  }
}

function gateBlocks(gates: readonly Gate[], nets: Nets): Block[] {
  const positions = new Map(gates.map(({ output }, at) => [output.text, at]));
  const { order, loop } = dependencyOrder(
    gates.map(({ inputs }) => inputs.flatMap(({ text }) => positions.get(text) ?? [])),
  );
  if (loop)
    throw loopError(
      loop.map((at) => ({ name: gates[at].output.text, span: gates[at].output })),
      'break the loop with a latch',
    );
  return order.map((at): Block => {
    const { inputs, output, cubes, value } = gates[at];
    const target = lookUp(nets, output);
    const otherwise = value === '1' ? '0' : '1';
    if (inputs.length === 0)
      return { kind: 'equation', target, value: expression.constant(BigInt(cubes.length > 0 ? value : otherwise)) };
    const rows = cubes.map((cube) => ({ inputs: cube, outputs: value }));
    return { kind: 'table', inputs: inputs.map((input) => lookUp(nets, input)), outputs: [target], rows, otherwise };
  });
}

/** The inputs without the clock, which a design does not declare. */
function dataInputs({ inputs, outputs, gates, latches }: Network): Word[] {
  const [clock, ...others] = latches.flatMap(({ clock }) => clock ?? []);
  if (!clock) return inputs;
  const second = others.find(({ text }) => text !== clock.text);
  if (second) throw errorAt([second, clock], 'unsupported-latch', 'a design has one clock, but these latches have two');
  const nets = [
    ...outputs,
    ...gates.flatMap((gate) => [gate.output, ...gate.inputs]),
    ...latches.flatMap((latch) => [latch.input, latch.output]),
  ];
  const use = nets.find(({ text }) => text === clock.text);
  if (use)
    throw errorAt(
      [use, clock],
      'unsupported-latch',
      `${quote(clock.text)} is the clock, so it cannot be part of the logic`,
    );
  return inputs.filter(({ text }) => text !== clock.text);
}

/** BLIF lets one net be both an input and an output. In a module the two ports need a name each. */
function outputNames({ main, warnings }: BlifFile, inputs: readonly Word[]): string[] {
  const inputNames = new Set(inputs.map(({ text }) => text));
  const names = new Names([...inputNames, ...main.outputs.map(({ text }) => text)]);
  return main.outputs.map((output) => {
    if (!inputNames.has(output.text)) return output.text;
    const { name } = names.bit(`${output.text}_out`).signal;
    warnings.push(
      noteAt(output, 'renamed', `${quote(output.text)} is also an input, so this output is called ${quote(name)}`),
    );
    return name;
  });
}

/** A register for each signal that the latches drive, with its latches from the highest bit down. */
function registersOf(latches: readonly Latch[], nets: Nets): Register[] {
  const bySignal = new Map<Signal, Latch[]>();
  for (const latch of latches) {
    const { signal, low } = lookUp(nets, latch.output);
    bySignal.set(signal, Object.assign(bySignal.get(signal) ?? [], { [signal.width - 1 - low]: latch }));
  }
  return [...bySignal].map(([signal, bits]) => ({
    signal,
    initial: bits.reduce((high, { initial }) => 2n * high + initial, 0n),
    next: readSlices(bits.map(({ input }) => lookUp(nets, input))),
  }));
}

/** The blocks of the `.exdc` network, and for each output that it frees, where that output is still specified. */
function readDontCares(
  { main, dontCare }: BlifFile,
  sources: Nets,
  names: Names,
): { blocks: Block[]; cares: Map<string, Expression> } {
  if (!dontCare) return { blocks: [], cares: new Map() };
  checkDrivers(
    [...main.inputs, ...main.latches.map(({ output }) => output)].filter(({ text }) => sources.has(text)),
    dontCare,
  );
  const nets = new Map(sources);
  for (const { output } of dontCare.gates) nets.set(output.text, names.wire(`${output.text}_free`));
  const outputs = new Set(main.outputs.map(({ text }) => text));
  const stray = dontCare.outputs.find(({ text }) => !outputs.has(text));
  if (stray)
    throw errorAt(stray, 'unsupported-directive', `\`.exdc\` can free only outputs, and ${quote(stray.text)} is none`);
  const freed =
    dontCare.outputs.length > 0
      ? dontCare.outputs
      : dontCare.gates.map(({ output }) => output).filter(({ text }) => outputs.has(text));
  const cares = new Map(freed.map((output) => [output.text, expression.not(expression.read(lookUp(nets, output)))]));
  return { blocks: gateBlocks(dontCare.gates, nets), cares };
}

/** Reads one flat model: "Berkeley Logic Interchange Format (BLIF)", University of California, Berkeley, 1992. */
export function readBlif(source: Source, name: string): Reading {
  const file = parseBlif(source);
  const { main } = file;
  if (main.outputs.length === 0) throw errorAt(startOf(source), 'no-outputs', 'the model has no `.outputs`');
  checkLimit('bits', main.inputs.length + main.outputs.length + main.latches.length, main.outputs[0]);
  const inputs = dataInputs(main);
  checkDistinct(inputs);
  checkDistinct(main.outputs);
  checkDrivers(inputs, main);
  const [inputBits, outputBits] = gatherBuses([inputs.map(({ text }) => text), outputNames(file, inputs)], false);
  const names = new Names(signalsOf([...inputBits, ...outputBits]).map((signal) => signal.name));
  const nets: Nets = new Map(inputs.map(({ text }, at) => [text, inputBits[at]]));

  // A net is its port's bit, unless the port is partly free, or is a bus that latches drive only in part.
  const ports: Nets = new Map(main.outputs.map(({ text }, at) => [text, outputBits[at]]));
  for (const { output } of file.dontCare?.gates ?? []) ports.delete(output.text);
  for (const output of file.dontCare?.outputs ?? []) ports.delete(output.text);
  const latched = new Map<Signal | undefined, number>();
  for (const { output } of main.latches) {
    const signal = ports.get(output.text)?.signal;
    latched.set(signal, (latched.get(signal) ?? 0) + 1);
  }
  for (const { output } of main.latches) {
    const port = ports.get(output.text);
    nets.set(output.text, port && latched.get(port.signal) === port.signal.width ? port : names.bit(output.text));
  }
  const sources = new Map(nets);
  for (const { output } of main.gates) nets.set(output.text, ports.get(output.text) ?? names.wire(output.text));

  const { blocks, cares } = readDontCares(file, sources, names);
  const copies = main.outputs.flatMap((output, at): Block[] => {
    const [net, care] = [lookUp(nets, output), cares.get(output.text)];
    return net === outputBits[at]
      ? []
      : [{ kind: 'equation', target: outputBits[at], value: expression.read(net), ...(care && { care }) }];
  });
  const design = designOf({
    name: file.name ?? name,
    inputs: signalsOf(inputBits),
    outputs: signalsOf(outputBits),
    wires: names.wires,
    registers: registersOf(main.latches, nets),
    blocks: [...gateBlocks(main.gates, nets), ...blocks, ...copies],
  });
  return { design, warnings: file.warnings };
}
