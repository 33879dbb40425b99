import type { HitBatches } from '#gdc';
import { hits, orderSql, selectedRows } from '../../engine/index.js';
import type { Connection } from '../../engine/model.js';
import type { Hit, HitsQuery } from '../../engine/query.js';

export const HITS_AT_ONCE = 2000;

/** Only the keys are kept for the whole page, at 8 bytes each. */
async function keysInOrder(
  connection: Connection,
  query: HitsQuery,
  batchSize: number,
): Promise<BigUint64Array[]> {
  const { entity, sort = [], offset = 0, limit } = query;
  const sql = `SELECT g_h.key FROM ${selectedRows(query)} g_h ORDER BY ${orderSql(entity, sort, 'g_h')}
    ${limit === undefined ? '' : `LIMIT ${limit}`} OFFSET ${offset}`;
  const batches: BigUint64Array[] = [];
  let keys: bigint[] = [];
  for await (const rows of connection.stream<{ key: number | bigint }>(sql))
    for (const { key } of rows) {
      if (keys.push(BigInt(key)) < batchSize) continue;
      batches.push(BigUint64Array.from(keys));
      keys = [];
    }
  return keys.length > 0 ? [...batches, BigUint64Array.from(keys)] : batches;
}

/** The hits of a page of any size. A large one is filtered and sorted once, and then fetched in parts. */
export async function hitBatches(
  connection: Connection,
  query: HitsQuery,
  batchSize = HITS_AT_ONCE,
): Promise<HitBatches> {
  const { entity, fields, sort, limit = Infinity } = query;
  if (limit <= batchSize) {
    const all = await hits(connection, query);
    return () => [all];
  }
  const batches = await keysInOrder(connection, query, batchSize);
  return async function* (): AsyncGenerator<Hit[]> {
    for (const keys of batches) {
      const rows = `(SELECT * FROM ${entity.rows} WHERE key IN (SELECT unnest(string_split('${keys.join()}', ','))::UBIGINT))`;
      yield await hits(connection, {
        entity: { ...entity, rows },
        fields,
        sort,
        limit: keys.length,
      });
    }
  };
}
