export * from './accession-client.js';
export * from './errors.js';
export type { Payload } from './exchange.js';
export * from './replies.js';
export type { Credentials } from './tokens.js';
