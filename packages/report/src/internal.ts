export type * from './content.js';
export { renderReport } from './page/page.js';
