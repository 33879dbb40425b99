export * from './accession-client.js';
export * from './errors.js';
export { payloadOf } from './exchange.js';
export type { Payload } from './exchange.js';
export * from './replies.js';
export { RETRY_SECONDS, pauseMs } from './retry-rules.js';
export type { Credentials } from './tokens.js';
