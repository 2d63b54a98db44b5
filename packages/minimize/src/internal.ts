export * from './index.js';
export { costOf, gateInputs } from './cost.js';
export { outputFunction } from './cubes/outputs.js';
export { listCovers, listPrimes } from './exact/listing.js';
export { allPrimes } from './exact/primes.js';
export { minimizeEsop } from './forms/esop.js';
export { pseudoKronecker } from './forms/kronecker.js';
export { type MinimizedForm, minimizeForm, stackForms, zerosOf } from './forms/minimize-form.js';
export {
  chooseGroups,
  groupInputs,
  type Groups,
  MAX_DECODER_INPUTS,
  ungroupedInputs,
} from './multi-valued/decoders.js';
export { minimizeMultiValued } from './multi-valued/minimize.js';
export { minimizeByHand } from './textbook/by-hand.js';
export { type Method, METHODS } from './textbook/methods.js';
export type { Step } from './textbook/worksheet.js';
export * from './hazard-free/index.js';
