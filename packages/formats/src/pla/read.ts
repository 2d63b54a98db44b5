import {
  type Block,
  columnNames,
  columnsOf,
  designOf,
  DiagnosticError,
  expression,
  indices,
  type Signal,
  type Source,
  wholeSignal,
} from '#ir';
import { balanced } from '../balanced.js';
import type { Reading } from '../reading.js';
import { gatherBuses, signalsOf } from '../tabular/buses.js';
import { findConflict } from '../tabular/conflicts.js';
import { errorAt, quote, warningAt } from '../text/messages.js';
import { type PlaRow, type ScannedPla, scanPla } from './scan.js';

/** A distinct name for each column of one side. Without the directive they are the bits of one bus. */
function columnLabels(pla: ScannedPla, keyword: string, bus: string, width: number, taken: Set<string>): string[] {
  const directive = pla.directives.get(keyword);
  if (!directive) {
    const stems = new Set(
      [...pla.directives.values()].flatMap(({ values }) => values.map((name) => name.replace(/\[\d+\]$/, ''))),
    );
    let stem = bus;
    while (stems.has(stem)) stem += '_';
    return indices(width).map((column) => `${stem}[${width - 1 - column}]`);
  }
  const { values, span } = directive;
  if (values.length !== width) {
    pla.warnings.push(warningAt(span, 'wrong-count', `\`${keyword}\` has ${values.length} names for ${width} columns`));
  }
  const latest = new Map<string, string>();
  return indices(width).map((column) => {
    const wanted = values[column] ?? `${bus}${width - 1 - column}`;
    let name = latest.get(wanted) ?? wanted;
    while (taken.has(name)) name += '_';
    taken.add(name);
    latest.set(wanted, name);
    if (column < values.length && name !== values[column]) {
      pla.warnings.push(
        warningAt(span, 'duplicate-name', `${quote(values[column])} is taken, so this one is ${quote(name)}`),
      );
    }
    return name;
  });
}

/** The rows with `~` for each mark that the type gives no meaning, and each output's value where no row speaks. */
export function applyType({ type, rows, outputs }: ScannedPla): { rows: PlaRow[]; otherwise: string } {
  const [ones, free, zeros] = ['f', 'd', 'r'].map((set) => type.includes(set));
  const silent = new RegExp(`[~${ones ? '' : '1'}${zeros ? '' : '0'}${free ? '' : '\\-'}]`, 'g');
  return {
    rows: rows.map((row) => ({ ...row, outputs: row.outputs.replace(silent, '~') })),
    otherwise: (ones && zeros ? '-' : ones ? '0' : '1').repeat(outputs),
  };
}

function checkConflicts(rows: readonly PlaRow[], outputNames: readonly string[]): void {
  const conflict = findConflict(rows.map(({ inputs, outputs }) => ({ inputs, outputs: outputs.replace(/~/g, '-') })));
  if (!conflict) return;
  const [earlier, later] = conflict.rows.map((row) => rows[row]);
  const name = outputNames.find((_, output) => /01|10/.test(earlier.outputs[output] + later.outputs[output])) ?? '';
  const message = `${quote(name)} is both 1 and 0 for the input ${conflict.point}`;
  throw errorAt(
    [later.span, earlier.span],
    'conflicting-rows',
    message,
    'write ~ where a row says nothing of an output',
  );
}

function table(pla: ScannedPla, inputs: readonly Signal[], outputs: readonly Signal[]): Block {
  const { rows, otherwise } = applyType(pla);
  if (otherwise.includes('-')) checkConflicts(rows, columnNames(outputs));
  return {
    kind: 'table',
    inputs: inputs.map(wholeSignal),
    outputs: outputs.map(wholeSignal),
    rows: rows.map(({ inputs, outputs }) => ({ inputs, outputs })),
    otherwise,
  };
}

function exclusiveSums({ rows }: ScannedPla, inputs: readonly Signal[], outputs: readonly Signal[]): Block[] {
  const point = expression.concatenate(
    inputs.map((signal) => ({ value: expression.signal(signal), width: signal.width })),
  );
  const products = rows.map((row) => expression.match(point, row.inputs));
  return columnsOf(outputs.map(wholeSignal)).map((target, output) => ({
    kind: 'equation',
    target,
    value: balanced(
      '^',
      products.filter((_, row) => rows[row].outputs[output] === '1'),
    ),
  }));
}

/** Reads a file in Espresso's PLA format, as a design with one table; for `.type esop`, one equation an output. */
export function readPla(source: Source, name: string): Reading {
  const pla = scanPla(source);
  if (pla.sizes.length > 0) {
    throw new DiagnosticError('unsupported-directive', 'a multi-valued input has no binary code to build from', {
      spans: [pla.directives.get('.mv')?.span ?? []].flat(),
      help: '`gatewright minimize` reads this file; for a circuit, give each value a code',
    });
  }
  const taken = new Set<string>();
  const labels = [
    columnLabels(pla, '.ilb', 'i', pla.binaryInputs, taken),
    columnLabels(pla, '.ob', 'o', pla.outputs, taken),
  ];
  const [inputs, outputs] = gatherBuses(labels, true).map(signalsOf);
  const blocks = pla.type === 'esop' ? exclusiveSums(pla, inputs, outputs) : [table(pla, inputs, outputs)];
  return { design: designOf({ name, inputs, outputs, blocks }), warnings: pla.warnings };
}
