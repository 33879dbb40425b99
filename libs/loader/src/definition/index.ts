export * from './compile-dataset.js';
export * from './file-set.js';
export { DEFINITION_LIMITS, fieldTypeName } from './formats.js';
