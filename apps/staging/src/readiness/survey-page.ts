import type { Subject } from '#gdc';
import { UUID, decodeCursor, encodeCursor } from '#platform';
import type { Page, PageQuery } from '#platform';
import type { Reading, Survey } from './survey.js';

const CURSOR = new RegExp(`^(\\d{1,15}) ([\\w-]+) (${UUID}) (\\d{1,9})$`);

/**
 * A page of what is worked out from each subject. The first page reads on to the end to count.
 * The cursor holds that total and the next item's place, so a later page reads only its own share.
 */
export async function surveyPage<Item>(
  survey: Survey,
  reading: Reading,
  { cursor, limit }: PageQuery,
  itemsOf: (subject: Subject) => Item[],
): Promise<Page<Item>> {
  const [counted, type = '', id, skipped] = cursor ? decodeCursor(cursor, CURSOR) : [];
  const items: Item[] = [];
  let next: string | undefined;
  let seen = 0;
  for await (const { subjects } of survey.batches([reading], id ? { type, id } : undefined)) {
    for (const subject of subjects) {
      for (const [index, item] of itemsOf(subject).entries()) {
        if (subject.id === id && index < Number(skipped)) continue;
        if (seen++ < limit) items.push(item);
        else next ??= `${subject.type} ${subject.id} ${index}`;
      }
    }
    if (next && counted) break;
  }
  const total = counted ? Number(counted) : seen;
  return { total, items, next: next ? encodeCursor(`${total} ${next}`) : null };
}
