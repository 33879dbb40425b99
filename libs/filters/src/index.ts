export * from './filter.js';
export * from './parse-filter.js';
export * from './to-wire.js';
