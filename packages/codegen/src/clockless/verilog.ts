import {
  columnsOf,
  type Design,
  type GateNetwork,
  gateType,
  moduleNames,
  type NetworkGate,
  type Signal,
  verilogIdentifier,
  wholeSignal,
} from '#ir';
import {
  comments,
  concatenation,
  indent,
  inert,
  listLines,
  paragraphs,
  range,
  reference,
  wrap,
} from '../verilog/text.js';

export interface GateVerilogOptions {
  /** Lines for the comment at the top. */
  readonly header: readonly string[];
  /** The most gate delays in which the gates settle. Each feedback delay is longer by default. */
  readonly settling: number;
}

/** Gates in loops, several modules in a file, delays that lint ignores, and a port that may be named like a word of C++. */
const WAIVERS = ['DECLFILENAME', 'UNOPTFLAT', 'SYNCASYNCNET', 'SYMRSVDWORD', 'UNUSEDPARAM'];
const FIRST_MODULUS = 101;
const KEEP_MODULE = '(* keep_hierarchy = "yes", dont_touch = "true" *)';
const OPERATORS: Readonly<Record<string, string>> = { and: '&', or: '|', nand: '~&', nor: '~|', not: '~' };

function cellType(gate: NetworkGate): string {
  return gate.kind !== 'flip-flop' ? gateType(gate) : gate.inverts ? 'falling' : 'rising';
}

/** A tool that cannot see across a module's boundary cannot find the redundant terms, and so cannot remove them. */
function cellModule(name: string, type: string, { kind, inverts, inputs }: NetworkGate): string[] {
  const lines =
    kind === 'flip-flop'
      ? [
          `module ${name} #(parameter [0:0] INITIAL = 1'b0, parameter integer DELAY = 0) (`,
          '  input wire clock, input wire d, input wire clear, output reg q',
          ');',
          `  always @(${inverts ? 'negedge' : 'posedge'} clock or posedge clear)`,
          '    if (clear) q <= #DELAY INITIAL;',
          '    else q <= #DELAY d;',
        ]
      : [
          inputs.length === 1
            ? `module ${name} #(parameter integer DELAY = 0) (input wire a, output wire y);`
            : `module ${name} #(parameter integer PINS = 2, DELAY = 0) (input wire [PINS-1:0] a, output wire y);`,
          `  assign #DELAY y = ${OPERATORS[type] ?? ''}a;`,
        ];
  return [KEEP_MODULE, ...lines, 'endmodule'];
}

/** Gives each gate a remainder of one scrambled number. A function would be neater, but Yosys takes long over each call. */
function delayConstants(most: string, seed: string, mix: string, spread: string): string[] {
  return [
    `// With a ${seed} other than 0, each gate takes a delay of its own from 1 to ${most}.`,
    `localparam integer ${mix} = ${seed} * 32'h9e3779b1 >> 1;`,
    `localparam integer ${spread} = ${most} > 0 ? ${most} : 1;`,
  ];
}

/**
 * A network of AND, OR, their inversions, delays and flip-flops as Verilog, with an instance for each gate. The
 * network's inputs are reset, if the design is clockless, and then the design's input bits.
 */
export function writeGateVerilog(
  design: Design,
  network: GateNetwork,
  { header, settling }: GateVerilogOptions,
): string {
  const names = moduleNames(design, { style: 'async', active: 'high' });
  const claim = (wanted: string): string => verilogIdentifier(names.scope.claim(wanted));
  const bitsOf = (signals: readonly Signal[]): string[] =>
    columnsOf(signals.map(wholeSignal)).map((bit) => reference(bit, names));
  const [gateDelay, feedbackDelay, seed] = ['GATE_DELAY', 'FEEDBACK_DELAY', 'DELAY_SEED'].map(claim);
  const [mix, spread] = ['MIX', 'SPREAD'].map(claim);
  const controls = names.reset === undefined ? [] : [names.reset];
  const inputs = [...controls, ...bitsOf(design.inputs)];
  const constant = ({ kind, inverts }: NetworkGate): string => `1'b${Number((kind === 'and') !== inverts)}`;
  const nets = [
    ...inputs,
    ...network.gates.map((gate) => (gate.inputs.length > 0 ? claim(gate.name) : constant(gate))),
  ];
  const gates = network.gates
    .map((gate, at) => ({ ...gate, net: nets[inputs.length + at] }))
    .filter((gate) => gate.inputs.length > 0);
  const cellName = (type: string): string => verilogIdentifier(`${names.module}_${type}`);

  const wires = gates.map(({ kind, holdsState, net }) => {
    const mark = kind === 'delay' ? ', gatewright_delay' : holdsState ? ', gatewright_state' : '';
    return `(* keep${mark} *) wire ${net};`;
  });
  const instances = gates.map((gate, at) => {
    const pins = gate.inputs.map((pin) => nets[pin]);
    const delay = `.DELAY(${gate.kind === 'delay' ? feedbackDelay : `${gateDelay} - ${mix} % ${FIRST_MODULUS + 2 * at} % ${spread}`})`;
    const [parameter, connections] =
      gate.kind === 'flip-flop'
        ? [
            `.INITIAL(1'b${Number(gate.initial)}), `,
            `.clock(${pins[0]}), .d(${pins[1]}), .clear(${pins[2]}), .q(${gate.net})`,
          ]
        : [pins.length > 1 ? `.PINS(${pins.length}), ` : '', `.a(${concatenation(pins)}), .y(${gate.net})`];
    return `${cellName(cellType(gate))} #(${parameter}${delay}) ${claim(`g${at}`)} (${connections});`;
  });
  const read = new Set([...gates.flatMap((gate) => gate.inputs), ...network.outputs.map(({ net }) => net)]);
  const unread = inputs.filter((_, net) => !read.has(net));
  const parameters = [
    `${gateDelay} = ${design.clockless ? 1 : 0}`,
    ...(gates.some(({ kind }) => kind === 'delay') ? [`${feedbackDelay} = ${settling} * ${gateDelay} + 1`] : []),
    `${seed} = 0`,
  ];
  const port = (direction: string) => (signal: Signal) =>
    `${direction} wire ${range(signal)}${verilogIdentifier(names.of(signal))}`;
  const ports = [
    ...controls.map((name) => `input  wire ${name}`),
    ...design.inputs.map(port('input ')),
    ...design.outputs.map(port('output')),
  ];
  const top = [
    `module ${verilogIdentifier(names.module)} #(`,
    ...listLines(parameters.map((parameter) => `parameter integer ${parameter}`)),
    ') (',
    ...listLines(ports),
    ');',
    ...indent(
      paragraphs(
        gates.length > 0 ? delayConstants(gateDelay, seed, mix, spread) : [],
        wires,
        instances,
        bitsOf(design.outputs).map((bit, at) => `assign ${bit} = ${nets[network.outputs[at].net]};`),
        unread.length > 0 ? [`wire ${claim('unused')} = &${concatenation(["1'b0", ...unread])};`] : [],
      ),
    ),
    'endmodule',
  ];
  const cells = new Map(gates.map((gate) => [cellType(gate), gate]));
  const lines = paragraphs(
    [...comments(header), ...design.assumptions.map(({ text }) => `// Assumed at all times: ${inert(text)}`)],
    [
      '`timescale 1ns / 1ps',
      '// verilator timing_off',
      ...WAIVERS.map((warning) => `// verilator lint_off ${warning}`),
    ],
    top,
    ...[...cells].map(([type, gate]) => cellModule(cellName(type), type, gate)),
    [...WAIVERS.map((warning) => `// verilator lint_on ${warning}`), '// verilator timing_on'],
  );
  return `${lines.flatMap(wrap).join('\n')}\n`;
}
