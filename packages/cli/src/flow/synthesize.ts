import { isClocked, logicOfDesign } from '#ir';
import type { MapOptions } from '#mapping';
import { mapClassifier } from './classifier.js';
import { type Context, map } from './context.js';
import type { Synthesis } from './implementation.js';
import { synthesizeClocked } from './machine/synthesize-clocked.js';
import { synthesizeRelation } from './relations/synthesize-relation.js';

/** Takes a design to flip-flops and the cells of a target. */
export async function synthesize(context: Context, target: MapOptions): Promise<Synthesis> {
  const { design } = context;
  context.progress('mapping');
  if (design.relation) return synthesizeRelation(context, design.relation, target);
  if (isClocked(design)) return synthesizeClocked(context, target);
  if (context.data) return { mapping: await mapClassifier(context, context.data, target), flipFlops: [] };
  return { mapping: await map(context, logicOfDesign(design), target), flipFlops: [] };
}
