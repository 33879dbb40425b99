export * from './dates.js';
export * from './header.js';
export * from './numbers.js';
export * from './words.js';
