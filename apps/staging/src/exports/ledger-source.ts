import { Refusal } from '#contracts';
import { own } from '#dictionary';
import type { Need, RecordPage } from '#gdc';
import type { Database } from '#platform';
import type { RecordSource } from '#sheets';
import { RecordPages } from '../records/record-pages.js';
import type { ProjectAtCommit } from '../records/record-pages.js';
import { idsInLoadOrder } from './load-order.js';

export interface Snapshot extends ProjectAtCommit {
  totals: Record<string, number>;
}

/** Reading ends at the next page once `hasLeft` says that nobody waits for it. */
export function ledgerSource(
  database: Database,
  snapshot: Snapshot,
  hasLeft: () => boolean,
): RecordSource {
  const records = new RecordPages(database, snapshot);
  const stopIfLeft = (): void => {
    if (hasLeft()) throw new Refusal('invalid', 'cancelled', 'The caller left before the end.');
  };

  async function* inLoadOrder(type: string): AsyncGenerator<RecordPage> {
    for await (const ids of idsInLoadOrder(database, snapshot, type, stopIfLeft))
      yield* records.listed(ids.map((id) => ({ id, type })));
  }

  async function* pages(type: string, need: Need): AsyncGenerator<RecordPage> {
    if (!own(snapshot.totals, type)) return;
    stopIfLeft();
    for await (const page of need === 'all' ? inLoadOrder(type) : records.ofType(type, need)) {
      yield page;
      stopIfLeft();
    }
  }

  return {
    ...snapshot,
    pagesOf: (type) => (need) => pages(type, need),
    hasAnyKey: (type, keys) => records.hasAnyKey(type, keys),
  };
}
