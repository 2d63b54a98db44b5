import { type Assignment, columnsOf, type Equation, type Expression, type Slice, sliceName, slicesRead } from '#ir';
import { BitOwners } from '../../bit-owners.js';
import { dependencyOrder } from '../../dependency-order.js';
import { errorAt, loopError, quote } from '../../text/messages.js';
import type { Placed } from './assignments.js';
import type { Builder } from './builder.js';
import type { Declarations } from './declarations.js';
import type { WrittenMachine } from './machine.js';
import { bitOf } from './single-bits.js';
import type { WrittenTable } from './table.js';

export type WrittenBlock = Placed<Equation> | WrittenTable | WrittenMachine;

export function readsOf(node: Expression | undefined, { span }: Placed<object>): Placed<Slice>[] {
  return node ? slicesRead(node).map((slice) => ({ ...slice, span })) : [];
}

/** The bits that a block reads, each with the place that reads it. */
export function blockReads(block: WrittenBlock): Placed<Slice>[] {
  const assignmentReads = (assignment: Placed<Assignment>): Placed<Slice>[] =>
    readsOf(assignment.value, assignment).concat(readsOf(assignment.care, assignment));
  if (block.kind === 'equation') return assignmentReads(block);
  if (block.kind === 'table') return block.inputs.map((slice) => ({ ...slice, span: block.span }));
  return [
    ...block.arcs.flatMap((arc) => readsOf(arc.guard, arc)),
    ...[...block.states, ...block.arcs].flatMap(({ assignments }) =>
      (assignments as Placed<Assignment>[]).flatMap(assignmentReads),
    ),
  ];
}

/** For each driven bit, the position of its block. */
export function driversOf(blocks: readonly WrittenBlock[]): BitOwners<number> {
  const drivers = new BitOwners<number>('is driven twice');
  blocks.forEach((block, at) => {
    if (block.kind === 'equation') drivers.claim(block.target, at, block.span);
    else if (block.kind === 'table') block.outputs.forEach((slice) => drivers.claim(slice, at, block.span));
    else block.outputs.forEach((slice) => drivers.claim(slice, at, slice.span));
  });
  return drivers;
}

function needsOf(blocks: readonly WrittenBlock[], drivers: BitOwners<number>): number[][] {
  return blocks.map((block) => [...new Set(blockReads(block).flatMap((slice) => drivers.of(slice)))]);
}

/** The blocks that a loop feeds and that feed a loop. */
function entangled(needs: readonly (readonly number[])[], settled: readonly number[]): boolean[] {
  const feeds = needs.map((): number[] => []);
  needs.forEach((needed, block) => needed.forEach((other) => feeds[other].push(block)));
  const isEntangled = needs.map(() => true);
  for (const block of [...settled, ...dependencyOrder(feeds).order]) isEntangled[block] = false;
  return isEntangled;
}

function singleBits(builder: Builder, block: WrittenBlock): WrittenBlock[] {
  if (block.kind !== 'equation') return [block];
  return columnsOf([block.target])
    .reverse()
    .map((target, bit) => ({
      ...block,
      target,
      value: bitOf(builder, block.value, bit, block.span),
      ...(block.care && { care: bitOf(builder, block.care, bit, block.span) }),
    }));
}

function describeLoop(blocks: readonly WrittenBlock[], drivers: BitOwners<number>, loop: readonly number[]): Error {
  const reads = loop.map((block, at) => {
    const needed = loop[(at + 1) % loop.length];
    return blockReads(blocks[block]).filter((slice) => drivers.of(slice).includes(needed))[0];
  });
  const members = loop.map((at, step) => {
    const block = blocks[at];
    const driven = block.kind === 'equation' ? block.target : reads[(step + loop.length - 1) % loop.length];
    return { name: sliceName(driven), span: reads[step].span };
  });
  const help = loop.some((block) => blocks[block].kind === 'machine')
    ? "a machine's guards and outputs cannot read what it drives; a register or a `next` value can"
    : 'break the loop with a register';
  return loopError(members, help);
}

/**
 * Puts blocks in an order in which each reads only earlier ones. Equations whose bits feed one another, as in a carry
 * chain written on buses, are taken apart into single bits first.
 */
export function orderBlocks({ scope, registers }: Declarations, written: readonly WrittenBlock[]): WrittenBlock[] {
  let blocks = written;
  let drivers = driversOf(blocks);
  for (const { signal, role, span } of scope.signals.values()) {
    const gap = role === 'input' || registers.has(signal) ? undefined : drivers.gap(signal);
    if (!gap) continue;
    const help = 'give it a value with an equation, a table or a machine';
    throw errorAt(span, 'undriven', `nothing drives the ${role} ${quote(sliceName(gap))}`, help);
  }
  const needs = needsOf(blocks, drivers);
  let { order, loop } = dependencyOrder(needs);
  if (loop) {
    const isEntangled = entangled(needs, order);
    blocks = blocks.flatMap((block, at) => (isEntangled[at] ? singleBits(scope.builder, block) : block));
    drivers = driversOf(blocks);
    ({ order, loop } = dependencyOrder(needsOf(blocks, drivers)));
  }
  if (loop) throw describeLoop(blocks, drivers, loop);
  return order.map((at) => blocks[at]);
}
