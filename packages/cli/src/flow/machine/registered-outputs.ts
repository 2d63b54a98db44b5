import { type Design, type FlipFlops, splitColumns, totalWidth } from '#ir';
import type { Context } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { NetlistBuilder } from '../netlist-parts.js';

/** A register that was an output leaves its name to the port, which gets flip-flops of its own. */
export function leavingPorts({ outputs }: Design, flipFlops: readonly FlipFlops[]): FlipFlops[] {
  return flipFlops.map((bank) =>
    outputs.includes(bank.signal) ? { ...bank, signal: { ...bank.signal, name: `${bank.signal.name}_early` } } : bank,
  );
}

/** Puts a D flip-flop before each output port. They start at `initial`, in column order, or else at 0. */
export function registerOutputs({ design }: Context, synthesis: Synthesis, initial: string = ''): Synthesis {
  const { mapping, flipFlops, outputDelay } = synthesis;
  const width = totalWidth(design.outputs);
  const builder = new NetlistBuilder(mapping.netlist.inputs + width);
  const inputs = builder.inputWires();
  const ports = inputs.splice(mapping.netlist.inputs);
  const outputs = builder.addNetlist(mapping.netlist, inputs);
  const netlist = builder.finish([...ports, ...outputs.slice(width), ...outputs.slice(0, width)]);
  const starts = splitColumns(initial, design.outputs);
  return {
    ...synthesis,
    mapping: { ...mapping, netlist, logic: undefined },
    flipFlops: [
      ...leavingPorts(design, flipFlops),
      ...design.outputs.map((signal, at) => ({ signal, initial: BigInt(`0b0${starts[at]}`) })),
    ],
    outputDelay: outputDelay === -1 ? 0 : 1,
  };
}
