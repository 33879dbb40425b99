export * from './release-file.js';
export { RESERVED_CODINGS, reservedCoding } from './reserved.js';
export type { ReservedCoding } from './reserved.js';
