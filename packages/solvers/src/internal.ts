export * from './sat/index.js';
export * from './covering/index.js';
export { grown } from './grow.js';
