import { closeLoop } from '#fsm';
import {
  Aig,
  chartOf,
  columnsOf,
  compareScores,
  DiagnosticError,
  elaborate,
  type Elaboration,
  type Family,
  FAMILY_TRAITS,
  type Logic,
  plainCircuit,
  totalWidth,
  TRUE,
  wholeSignal,
} from '#ir';
import { assemble, type Assembly, type Layout, layoutsOf, lutLogic, type MapOptions, type Setting } from '#mapping';
import { type Context, map, type MappedLogic } from '../context.js';
import type { Synthesis } from '../implementation.js';
import { readsInputs } from '../machine/moore-outputs.js';
import { orRefusal } from '../ranking.js';
import { synthesize } from '../synthesize.js';

export interface Fit extends Assembly {
  /** The LUTs as the mapper gave them. */
  readonly mapping: MappedLogic;
  readonly layout?: Layout;
}

/** About this many stages of a carry chain take as long as one LUT with its routing. */
const STAGES_PER_LEVEL = 8;

function settingOf({ design, reset }: Context, family: Family, { flipFlops: banks }: Synthesis): Setting {
  const stored = columnsOf(banks.map(({ signal }) => wholeSignal(signal)));
  const registered = columnsOf(design.outputs.map(wholeSignal)).map((bit) => {
    const at = stored.findIndex(({ signal, low }) => signal === bit.signal && low === bit.low);
    return at < 0 ? undefined : at;
  });
  return { family, reset, banks, registered };
}

/** The logic of a design that has no machine, with a flip-flop before each output. */
function registeredLogic(elaboration: Elaboration, { stateMap }: Synthesis): Logic {
  const logic = closeLoop(elaboration, undefined, stateMap?.reachable);
  const width = totalWidth(elaboration.design.outputs);
  const aig = new Aig(logic.aig.inputs.length + width);
  const [values, cares] = [logic.values, logic.cares].map((roots) =>
    aig.copy(logic.aig, [...roots.slice(width), ...roots.slice(0, width)], aig.inputs),
  );
  const ports = aig.inputs.slice(logic.aig.inputs.length);
  return { aig, values: [...ports, ...values], cares: [...ports.map(() => TRUE), ...cares] };
}

function delayOf({ depth, circuit }: Fit): number {
  return depth + Math.max(0, ...circuit.chains.map(({ length }) => length)) / STAGES_PER_LEVEL;
}

/** The first of the best fits. Wide arithmetic stays in LUTs only if that is no slower than a chain. */
function bestFit(fits: readonly Fit[], { goal, maxDepth = Infinity }: MapOptions, hasWideArithmetic: boolean): Fit {
  const chained = fits.filter(({ circuit }) => hasWideArithmetic && circuit.chains.length > 0);
  const pace = Math.min(...chained.map(delayOf));
  const scoreOf = (fit: Fit): number[] => [
    Math.max(fit.depth, Math.min(maxDepth, Number.MAX_SAFE_INTEGER)),
    Number(!chained.includes(fit) && delayOf(fit) > pace),
    goal === 'depth' ? delayOf(fit) : 0,
    fit.sites,
    delayOf(fit),
  ];
  return fits.reduce((best, other) => (compareScores(scoreOf(other), scoreOf(best)) < 0 ? other : best));
}

/**
 * Takes a design to a family's cells. State codes are chosen for plain LUTs. Each layout of the logic is then mapped
 * quickly, and the best gets the build's full effort.
 */
export async function fitDesign(context: Context, family: Family): Promise<{ synthesis: Synthesis; fit: Fit }> {
  const { design, settings, search } = context;
  const { goal, maxDepth } = settings;
  const target: MapOptions = { target: `lut${FAMILY_TRAITS[family].lutSize}`, goal, maxDepth };
  const quickly: MapOptions = { ...target, effort: 'fast' };
  // For these, the flow also searches for the function to map, and that is worth the full effort from the start.
  const isSearched = [chartOf(design), design.relation, context.data].some(Boolean);
  // A limit on depth that LUTs alone miss may yet be met with a chain.
  const synthesis = await synthesize(context, isSearched ? target : { ...quickly, maxDepth: undefined });
  const setting = settingOf(context, family, synthesis);
  const first: Fit = { ...assemble(synthesis.mapping.netlist, setting), mapping: synthesis.mapping };
  // What is reported of a relation or a structure holds only for the LUTs that it has now.
  if (design.relation || synthesis.structure) return { synthesis, fit: first };
  const elaboration = elaborate(design);
  const logic = synthesis.mapping.logic ?? (isSearched ? undefined : registeredLogic(elaboration, synthesis));
  if (!logic) return { synthesis, fit: first };

  const attempt = async (layout: Layout | undefined, options: MapOptions): Promise<Fit[]> => {
    const mapping = await orRefusal(map(context, layout ? lutLogic(layout) : logic, options));
    if (mapping instanceof DiagnosticError) return [];
    const fit = { ...assemble(mapping.netlist, setting, layout), mapping, layout };
    return settings.style === 'moore' && readsInputs(context, plainCircuit(fit.circuit).logic) ? [] : [fit];
  };
  context.progress('fitting to the family');
  const { layouts, hasWideArithmetic } = layoutsOf(logic, elaboration, setting);
  const isQuick = search.effort === 'fast';
  // Layouts are judged against plain LUTs that had the same effort.
  const needsYardstick = isSearched ? layouts.length > 0 && !isQuick : maxDepth !== undefined;
  const tried = await Promise.all(
    [...(needsYardstick ? [undefined] : []), ...layouts].map((each) => attempt(each, quickly)),
  );
  const trials = [...(isSearched && needsYardstick && tried[0].length > 0 ? [] : [first]), ...tried.flat()];
  const { layout } = bestFit(trials, target, hasWideArithmetic);
  const isDone = isQuick || search.shouldStop?.() || (isSearched && !layout);
  const final = isDone ? [] : await attempt(layout, target);
  return { synthesis, fit: bestFit([...final, first, ...trials], target, hasWideArithmetic) };
}
