export * from './definition/index.js';
export * from './export/index.js';
export * from './infer/index.js';
