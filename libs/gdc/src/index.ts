export * from './dictionary/index.js';
export * from './envelope.js';
export * from './export/index.js';
export * from './gather-entity.js';
export { Layouts } from './layouts.js';
export * from './read-documents.js';
export * from './root-records.js';
export * from './table-cells.js';
export type { Column } from './table-header.js';
