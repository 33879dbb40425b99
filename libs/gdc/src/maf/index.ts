export * from './columns.js';
export * from './read-mutation.js';
export * from './spellings.js';
