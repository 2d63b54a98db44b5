import { type GateNetwork, type NetworkGate, sweepGates } from '#ir';
import { Unmodelled } from '../model/wiring.js';
import type { Bit, YosysModule, YosysWire } from '../yosys/netlist.js';
import { type BitGate, gateOfCell, isBuffer } from './cell-gates.js';

export interface PortBit {
  readonly name: string;
  /** Undefined for an input that the module lacks. */
  readonly bit?: Bit;
}

/** The bits of a wire, highest first. */
export function bitsOf(name: string, wire: YosysWire): Required<PortBit>[] {
  const { bits, offset = 0, upto } = wire;
  const index = (at: number): number => offset + (upto ? bits.length - 1 - at : at);
  return bits.map((bit, at) => ({ name: bits.length > 1 || offset ? `${name}[${index(at)}]` : name, bit })).reverse();
}

type Driver = (() => BitGate) | 'input' | 'several';

function driversOf({ cells }: YosysModule, inputs: readonly PortBit[]): Map<Bit | undefined, Driver> {
  const drivers = new Map<Bit | undefined, Driver>(inputs.map(({ bit }) => [bit, 'input']));
  for (const cell of cells) {
    (cell.connections.Y ?? cell.connections.Q ?? []).forEach((bit, at) =>
      drivers.set(bit, drivers.has(bit) ? 'several' : () => gateOfCell(cell, at)),
    );
  }
  return drivers;
}

/** Yosys splits a wide gate into a chain, and an inverting one in two. Nets without a name are joined again. */
function rejoin(network: GateNetwork): GateNetwork {
  const first = network.inputs.length;
  const readers = new Int32Array(first + network.gates.length);
  for (const net of [...network.gates.flatMap(({ inputs }) => inputs), ...network.outputs.map(({ net }) => net)])
    readers[net]++;
  const gates = [...network.gates];
  const isLogic = ({ kind }: NetworkGate): boolean => kind !== 'delay' && kind !== 'flip-flop';
  const inner = (net: number): NetworkGate | undefined => {
    const gate = net >= first && readers[net] === 1 ? gates[net - first] : undefined;
    return gate?.name === '' && isLogic(gate) ? gate : undefined;
  };
  // A gate was numbered when its reader was, so from the last to the first each is complete when it is joined.
  for (let at = gates.length - 1; at >= 0; at--) {
    const gate = gates[at];
    if (!isLogic(gate)) continue;
    const only = gate.inputs.length === 1 ? inner(gate.inputs[0]) : undefined;
    const splice = (pin: number): readonly number[] => {
      const source = inner(pin);
      return source?.kind === gate.kind && !source.inverts ? source.inputs : [pin];
    };
    gates[at] =
      only && !only.inverts
        ? { ...gate, kind: only.kind, inputs: only.inputs }
        : { ...gate, inputs: gate.inputs.flatMap(splice) };
  }
  const swept = sweepGates({ ...network, gates });
  return { ...swept, gates: swept.gates.map((gate, at) => ({ ...gate, name: gate.name || `$${at + 1}` })) };
}

/**
 * The gates of a flattened module on which some of its output bits depend. A connection through a port or from a kept
 * wire is a plain wire, and any other between named wires is a buffer.
 * Throws {@link Unmodelled} for anything but gates and flip-flops.
 */
export function networkOf(
  module: YosysModule,
  inputs: readonly PortBit[],
  outputs: readonly Required<PortBit>[],
): GateNetwork {
  const drivers = driversOf(module, inputs);
  const labels = new Map<Bit, { name: string; marks: NonNullable<YosysWire['attributes']> }>();
  for (const [name, wire] of module.wires) {
    const marks = wire.attributes ?? {};
    for (const part of wire.hide_name ? [] : bitsOf(name, wire)) {
      // The module's own name for a net wins over those that it has within instances.
      if (!labels.has(part.bit) || !marks.hdlname) labels.set(part.bit, { name: part.name, marks });
    }
  }
  const isOwn = (pin: Bit | BitGate): boolean =>
    typeof pin === 'number' && labels.has(pin) && !labels.get(pin)?.marks.hdlname;
  const isKept = (pin: Bit | BitGate): boolean => typeof pin === 'number' && Boolean(labels.get(pin)?.marks.keep);
  const gateAt = (bit: Bit): BitGate => {
    if (bit === '0' || bit === '1') return { kind: bit === '1' ? 'and' : 'or', inverts: false, pins: [] };
    const driver = drivers.get(bit);
    const name = `\`${labels.get(bit)?.name ?? bit}\``;
    if (typeof driver !== 'function')
      throw new Unmodelled(`${name} has ${driver ? 'several drivers' : 'no definite value'}`);
    const gate = driver();
    if (!labels.get(bit)?.marks.gatewright_delay) return gate;
    return { kind: 'delay', inverts: false, pins: isBuffer(gate) ? gate.pins : [gate] };
  };

  const nets = new Map<Bit | BitGate | undefined, number>(inputs.map(({ bit }, net) => [bit, net]));
  const shared = inputs.find(({ bit }) => bit !== undefined && drivers.get(bit) !== 'input');
  if (shared) throw new Unmodelled(`the module drives its input \`${shared.name}\``);
  const found: { gate: BitGate; name: string; hasOwnName?: boolean; holdsState: boolean }[] = [];
  const netOf = (pin: Bit | BitGate): number => {
    const aliases = new Set<Bit>();
    let source = pin;
    while (!nets.has(source)) {
      const gate = typeof source === 'object' ? source : gateAt(source);
      const isWire =
        isBuffer(gate) && gate.kind !== 'delay' && !(isOwn(source) && isOwn(gate.pins[0]) && !isKept(gate.pins[0]));
      if (typeof source !== 'object') {
        if (aliases.has(source)) throw new Unmodelled('it holds a loop of plain wires');
        aliases.add(source);
      }
      if (isWire) source = gate.pins[0];
      else nets.set(source, inputs.length + found.push({ gate, name: '', holdsState: false }) - 1);
    }
    const net = nets.get(source) ?? 0;
    const entry = net < inputs.length ? undefined : found[net - inputs.length];
    for (const alias of [...aliases].reverse()) {
      nets.set(alias, net);
      const label = labels.get(alias);
      if (entry && label && (entry.name === '' || (isOwn(alias) && !entry.hasOwnName))) {
        [entry.name, entry.hasOwnName] = [label.name, isOwn(alias)];
      }
      if (entry && label?.marks.gatewright_state) entry.holdsState = true;
    }
    return net;
  };
  const outputNets = outputs.map(({ name, bit }) => ({ name, net: netOf(bit) }));
  const pins: number[][] = [];
  for (const { gate } of found) pins.push(gate.pins.map(netOf));
  const gates = found.map(({ gate: { kind, inverts, initial }, name, holdsState }, at) => ({
    name,
    kind,
    inverts,
    initial,
    holdsState,
    inputs: pins[at],
  }));
  return rejoin({ inputs: inputs.map(({ name }) => name), gates, outputs: outputNets });
}
