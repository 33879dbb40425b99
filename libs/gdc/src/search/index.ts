export * from './parameters.js';
export * from './replies.js';
export * from './survival.js';
