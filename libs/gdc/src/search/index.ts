export * from './parameters.js';
export * from './replies.js';
export * from './request.js';
export * from './survival.js';
