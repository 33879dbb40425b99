export * from './archive.js';
export * from './byte-range.js';
export * from './file-names.js';
export * from './open-files.js';
export * from './parameters.js';
