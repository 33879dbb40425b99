export * from './check-chunk.js';
export * from './find-duplicates.js';
export * from './quote.js';
export * from './record-identity.js';
export * from './record-rules.js';
export * from './staged-rows.js';
export * from './suggester.js';
