export { addAtMostOne, addExactlyOne } from './cardinality.js';
export { type SatLiteral, SatSolver } from './solver.js';
