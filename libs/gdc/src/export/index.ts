export * from './child-types.js';
export { exportedEntity } from './entity-shapes.js';
export * from './export-source.js';
export * from './json-export.js';
export type { EntityColumn } from './link-columns.js';
export * from './plan-columns.js';
export * from './table-export.js';
