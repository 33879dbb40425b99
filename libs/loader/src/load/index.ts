export * from './check-file-set.js';
export * from './open-file-set.js';
