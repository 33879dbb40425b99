export * from './child-types.js';
export * from './export-source.js';
export * from './json-export.js';
export * from './table-export.js';
