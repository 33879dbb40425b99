export * from './choose-types.js';
export * from './export-files.js';
export { recordTable } from './record-table.js';
export type { RecordSource } from './record-table.js';
export * from './table-files.js';
export * from './template-files.js';
