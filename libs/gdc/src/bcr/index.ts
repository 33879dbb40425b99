export { convertBcr } from './convert-bcr.js';
export type { BcrForm } from './convert-bcr.js';
export * from './kinds.js';
export { bundledMapping, compileMapping } from './mapping.js';
