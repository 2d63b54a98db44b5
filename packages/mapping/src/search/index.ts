export { countFanouts, cutTable, enumerateCuts } from './cuts/cuts.js';
export { depthFirstOrder } from './diagrams/diagram.js';
export { type Graph, networkOfGraph } from './network/network.js';
export { xorOperands } from './network/xor.js';
export {
  type Milestone,
  type NetlistSearchOptions,
  optimizedGraphs,
  searchNetlist,
  type SearchTarget,
} from './search.js';
export { factorShared } from './starts/extract.js';
export { arithmeticGraphs } from './starts/starts.js';
export { runSearchTask, type SearchResult, type SearchRunner, type SearchTask } from './task.js';
