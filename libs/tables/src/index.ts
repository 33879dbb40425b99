export * from './files/index.js';
export * from './spelling/index.js';
export * from './records/index.js';
