export * from './columns.js';
export * from './read-mutation.js';
export { describeVariant } from './variant.js';
