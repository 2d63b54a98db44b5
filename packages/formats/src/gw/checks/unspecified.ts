import {
  columnsOf,
  type Literal,
  patternLiteral,
  type Signal,
  type Slice,
  sliceName,
  type Span,
  totalWidth,
  valuesOfColumns,
} from '#ir';
import { findGap } from '../../tabular/rows.js';
import { quote } from '../../text/messages.js';
import { errorWhen, type Witness } from '../../text/witness.js';
import type { Placed } from '../meaning/assignments.js';
import type { WrittenMachine } from '../meaning/machine.js';
import { blockReads, driversOf, type WrittenBlock } from '../meaning/order.js';
import type { WrittenTable } from '../meaning/table.js';
import type { Examiner } from './examiner.js';
import { claimsOf, clausesOf } from './machine.js';

/** When and where a bit is left unspecified. */
interface Freedom {
  readonly bit: Slice;
  readonly when: Literal;
  readonly span: Span;
  readonly state?: string;
}

function rowLiterals(examiner: Examiner, { inputs, rows }: WrittenTable): Literal[] {
  const columns = examiner.columns(inputs);
  return rows.map((row) => patternLiteral(examiner.aig, row.inputs, columns));
}

function checkComplete(examiner: Examiner, table: WrittenTable, isAssumed: boolean): void {
  const { inputs, rows, span } = table;
  if (table.hasElse || findGap(rows, totalWidth(inputs), span) === undefined) return;
  const gap = examiner.aig.any(rowLiterals(examiner, table)) ^ 1;
  const point = examiner.find(gap, isAssumed, { span, text: 'this table has a row for every input that can occur' });
  if (!point) return;
  const digits = examiner.holdsAt(examiner.columns(inputs), point).map(Number).join('');
  const witness: Witness = valuesOfColumns(digits, inputs).map((value, at) => [sliceName(inputs[at]), `${value}`]);
  const help = 'add the row, or a last row such as `else -> -`, or rule the input out with `assume`';
  throw errorWhen([span], 'missing-rows', 'no row of this table applies', witness, help);
}

function tableFreedoms(examiner: Examiner, table: WrittenTable, isRead: (bit: Slice) => boolean): Freedom[] {
  const { outputs, rows, otherwise, span } = table;
  let literals: Literal[] | undefined;
  return columnsOf(outputs).flatMap((bit, column) => {
    if (!isRead(bit) || (otherwise[column] !== '-' && rows.every((row) => row.outputs[column] !== '-'))) return [];
    const { aig } = examiner;
    literals ??= rowLiterals(examiner, table);
    const listed = aig.any(literals.filter((_, row) => rows[row].outputs[column] === '-'));
    return { bit, span, when: otherwise[column] === '-' ? aig.or(listed, aig.any(literals) ^ 1) : listed };
  });
}

function machineFreedoms(examiner: Examiner, machine: WrittenMachine, isRead: (bit: Slice) => boolean): Freedom[] {
  const { aig } = examiner;
  return clausesOf(examiner, machine).flatMap((clauses, state) => {
    if (!clauses.some(({ assignments }) => assignments.some(({ care }) => care))) return [];
    return [...claimsOf(examiner, clauses, 'assignments')].flatMap(([signal, bits]) =>
      bits.flatMap((claims, low) => {
        const bit = { signal, low, width: 1 };
        if (!isRead(bit)) return [];
        const uncared = aig.any(claims.map(({ guard, care }) => aig.and(guard, care))) ^ 1;
        return claims.map(({ guard, span }) => ({
          bit,
          span,
          when: aig.and(guard, uncared),
          state: machine.states[state].name,
        }));
      }),
    );
  });
}

function freedomsOf(examiner: Examiner, block: WrittenBlock, isRead: (bit: Slice) => boolean): Freedom[] {
  if (block.kind === 'table') return tableFreedoms(examiner, block, isRead);
  if (block.kind === 'machine') return machineFreedoms(examiner, block, isRead);
  const { target, care, span } = block;
  const bits = care ? columnsOf([target]).filter(isRead) : [];
  const cares = care && bits.length > 0 ? examiner.blaster.bits(care, target.width) : [];
  return bits.map((bit) => ({ bit, span, when: cares[bit.low - target.low] ^ 1 }));
}

/** The blocks that the assumptions depend on. They cannot be excused by those assumptions. */
function assumedBlocks(blocks: readonly WrittenBlock[], reads: readonly Slice[]): Set<number> {
  const drivers = driversOf(blocks);
  const found = new Set(reads.flatMap((slice) => drivers.of(slice)));
  for (const at of found)
    for (const slice of blockReads(blocks[at])) drivers.of(slice).forEach((other) => found.add(other));
  return found;
}

/** Refuses a table that misses an input, and anything that reads a bit while it is unspecified. */
export function checkSpecified(
  examiner: Examiner,
  blocks: readonly WrittenBlock[],
  assumptionReads: readonly Placed<Slice>[],
  registerReads: readonly Placed<Slice>[],
): void {
  const readers = new Map<Signal, (Span | undefined)[]>();
  for (const { signal, low, width, span } of [
    ...assumptionReads,
    ...registerReads,
    ...blocks.flatMap(blockReads),
  ].reverse()) {
    readers.set(signal, (readers.get(signal) ?? new Array<undefined>(signal.width)).fill(span, low, low + width));
  }
  const readerOf = ({ signal, low }: Slice): Span | undefined => readers.get(signal)?.[low];
  const unexcused = assumedBlocks(blocks, assumptionReads);
  blocks.forEach((block, at) => {
    const isAssumed = !unexcused.has(at);
    if (block.kind === 'table') checkComplete(examiner, block, isAssumed);
    for (const { bit, when, span, state } of freedomsOf(examiner, block, (bit) => readerOf(bit) !== undefined)) {
      const name = quote(sliceName(bit));
      const point = examiner.find(when, isAssumed, { span, text: `${name} is specified whenever it is read` });
      if (!point) continue;
      const message = `${name} is read, but is unspecified${state === undefined ? '' : ` in state ${quote(state)}`}`;
      const help = 'give it a value there, or rule the case out with `assume`';
      throw errorWhen(
        [readerOf(bit) ?? span, span],
        'reads-unspecified',
        message,
        examiner.witness([when], point),
        help,
      );
    }
  });
}
