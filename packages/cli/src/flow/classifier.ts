import { findReducts } from '#analysis';
import { type DataTable, type Design, DiagnosticError, type Effort, logicOfDesign, soleTable } from '#ir';
import type { MapOptions } from '#mapping';
import { type Context, map, type MappedLogic } from './context.js';

const REDUCTS_WEIGHED = 1000;
/** A larger table is mapped on its reduct alone. */
const WHOLE_TABLE_ROWS = 1000;

/** Among the first reducts, the one with the fewest bits. Undefined if the table is too large to find any. */
function narrowestReduct(data: DataTable, effort: Effort | undefined): readonly number[] | undefined {
  const bitsOf = (reduct: readonly number[]): number =>
    reduct.reduce((sum, column) => sum + data.conditions[column].width, 0);
  try {
    const { items } = findReducts(data, { limit: REDUCTS_WEIGHED, effort });
    return items.reduce((best, reduct) => (bitsOf(reduct) < bitsOf(best) ? reduct : best));
  } catch (error) {
    if (error instanceof DiagnosticError && error.diagnostic.code === 'too-large') return undefined;
    throw error;
  }
}

/** The design with its rows widened over the columns outside a reduct. Whatever meets it meets the design. */
export function onReduct(design: Design, data: DataTable, effort?: Effort): Design | undefined {
  const table = soleTable(design);
  const reduct = table && narrowestReduct(data, effort);
  if (!reduct || reduct.length === data.conditions.length) return undefined;
  const isKept = data.conditions.flatMap(({ width }, column) =>
    new Array<boolean>(width).fill(reduct.includes(column)),
  );
  const rows = table.rows.flatMap(({ inputs, outputs }) => {
    const widened = Array.from(inputs, (digit, bit) => (isKept[bit] ? digit : '-')).join('');
    // A row that frees the spare codes of a dropped column would free everything.
    return outputs.includes('-') && widened !== inputs ? [] : { inputs: widened, outputs };
  });
  return {
    ...design,
    blocks: [{ ...table, rows: [...new Map(rows.map((row) => [row.inputs + row.outputs, row])).values()] }],
  };
}

/**
 * Maps a table of data. Columns that decide nothing mislead a search on sparse rows, so it starts from a reduct. They
 * can also allow a smaller circuit, so a small table is mapped whole as well.
 */
export async function mapClassifier(context: Context, data: DataTable, target: MapOptions): Promise<MappedLogic> {
  const whole = (): Promise<MappedLogic> => map(context, logicOfDesign(context.design), target);
  const reduced = onReduct(context.design, data, context.search.effort);
  if (!reduced) return whole();
  const narrow = { ...(await map(context, logicOfDesign(reduced), target)), optimal: false };
  if (data.rows.length > WHOLE_TABLE_ROWS) return narrow;
  const wide = await whole();
  const depthGain = target.goal === 'depth' ? wide.statistics.depth - narrow.statistics.depth : 0;
  return (depthGain || wide.cost - narrow.cost) > 0 ? narrow : wide;
}
