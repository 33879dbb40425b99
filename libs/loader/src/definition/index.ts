export * from './compile-dataset.js';
export * from './file-set.js';
