export * from './copy-binary.js';
export * from './delimited-table.js';
export * from './iso-date.js';
export * from './iso-duration.js';
export * from './json-document.js';
export * from './lines.js';
export * from './text-decoding.js';
