export { counterControllerOf } from './counter.js';
export { microprogramOf } from './microprogram.js';
export { recodeOutputs } from './output-decoder.js';
export { findPhases, type Phases, restingOutputs, type StoringMachine } from './phases.js';
