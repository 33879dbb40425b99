export { facets } from './facets/facets.js';
export { hits } from './hits.js';
export type * from './model.js';
export { orderSql, valuesSql } from './order.js';
export { resolvePath } from './paths.js';
export type * from './query.js';
export { count, selectedRows } from './selection.js';
export * from './sql.js';
