import { type Logic, type Netlist, Random } from '#ir';
import type { Rows } from './blocks/block.js';
import { Budget } from './blocks/budget.js';
import type { Context } from './blocks/sweep.js';
import { mapCascade } from './cascade/map-cascade.js';
import { restoredLogic, restoredNetlist, withGraph, withTable } from './clones.js';
import { solveExactly, solveWindows } from './exact/improve.js';
import { anneal, annealForDepth } from './gates/anneal.js';
import { startingNetlists } from './gates/starts.js';
import { CellSet } from './library/cell-set.js';
import { technologyOf } from './library/technologies.js';
import type { MapOptions } from './options.js';
import { type Graph, runSearchTask, type SearchResult, type SearchTask } from './search/index.js';
import type { Mapped } from './statistics.js';
import { mapTwoLevel } from './two-level/map-two-level.js';
import { keepingWires } from './wires.js';

/** The ways to improve a netlist that is already mapped. */
export type Refinement = 'annealing' | 'exact' | 'windows';

export type Work =
  | { readonly stage: 'sop' | 'pos' | 'cascade'; readonly logic: Logic }
  | { readonly stage: 'starts'; readonly logic: Logic; readonly graphs: readonly Graph[]; readonly rows?: Rows }
  | { readonly stage: Refinement; readonly netlist: Netlist; readonly steps: number; readonly rows?: Rows };

/** A piece of work and its result. Both survive a structured clone, so the work can be done on another thread. */
export type MappingTask = SearchTask | (Work & { readonly options: Omit<MapOptions, 'shouldStop'> });
export type MappingResult = SearchResult | readonly Mapped[];
export type MappingRunner = (task: MappingTask) => Promise<MappingResult>;

function contextOf(options: MapOptions, rows: Rows | undefined): Context {
  const { maxDepth = Infinity, seed = 1 } = options;
  return { cells: new CellSet(technologyOf(options)), rows, maxDepth, random: new Random(seed) };
}

function unproved(netlist: Netlist): Mapped {
  return { netlist, optimal: false };
}

function refine(
  stage: Refinement,
  netlist: Netlist,
  context: Context,
  { goal = 'area' }: MapOptions,
  budget: Budget,
): Mapped {
  if (stage === 'exact') return solveExactly(netlist, context, goal, budget);
  if (stage === 'windows') return unproved(solveWindows(netlist, context, goal, budget));
  return unproved(goal === 'depth' ? annealForDepth(netlist, context, budget) : anneal(netlist, context, budget));
}

export function runMappingTask(task: MappingTask, shouldStop?: () => boolean): MappingResult {
  if (!('stage' in task && 'options' in task)) return runSearchTask(task, shouldStop);
  const { library } = task.options;
  const options = {
    ...task.options,
    library: library && { ...library, cells: library.cells.map(withTable) },
    shouldStop,
  };
  switch (task.stage) {
    case 'sop':
    case 'pos': {
      const form = task.stage;
      return [keepingWires(restoredLogic(task.logic), (logic) => mapTwoLevel(logic, form, options))];
    }
    case 'cascade':
      return [keepingWires(restoredLogic(task.logic), (logic) => mapCascade(logic, options))];
    case 'starts':
      return startingNetlists(
        restoredLogic(task.logic),
        task.graphs.map(withGraph),
        contextOf(options, task.rows),
        options,
      ).map(unproved);
    default:
      return [
        refine(
          task.stage,
          restoredNetlist(task.netlist),
          contextOf(options, task.rows),
          options,
          new Budget(task.steps, shouldStop),
        ),
      ];
  }
}
