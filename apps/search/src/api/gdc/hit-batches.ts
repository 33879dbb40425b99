import type { HitBatches } from '#gdc';
import { hits } from '../../engine/index.js';
import type { Connection } from '../../engine/model.js';
import type { Hit, HitsQuery } from '../../engine/query.js';
import { PLACE, PageCopy } from './page-copy.js';

export const HITS_AT_ONCE = 2000;

/** The hits of a page of any size. All the searching is done by the time that this returns. */
export async function hitBatches(
  connection: Connection,
  query: HitsQuery,
  batchSize = HITS_AT_ONCE,
): Promise<HitBatches> {
  const { fields, limit = Infinity } = query;
  if (limit <= batchSize) {
    const all = await hits(connection, query);
    return () => [all];
  }
  // Refuses what a small page would refuse, before any work is done.
  await hits(connection, { ...query, limit: 0 });
  const { batches, entityOf } = await new PageCopy(connection).of(query, batchSize);
  return async function* (): AsyncGenerator<Hit[]> {
    for (let batch = 0; batch < batches; batch++)
      yield await hits(connection, {
        entity: entityOf(batch),
        fields,
        sort: [{ field: PLACE, order: 'asc' }],
      });
  };
}
