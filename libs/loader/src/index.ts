export * from './codings/index.js';
export * from './definition/index.js';
export * from './export/index.js';
export * from './infer/index.js';
export * from './load/index.js';
