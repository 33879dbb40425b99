import { z } from 'zod';
import { Refusal, invalidInput } from '#contracts';
import { MOST_IN_BULK } from './drs-replies.js';

// Passports are let through unread: only a token gives rights here.
const OBJECTS = z.object({ bulk_object_ids: z.array(z.string()) });
const ACCESSES = z.object({
  bulk_object_access_ids: z.array(
    z.object({ bulk_object_id: z.string(), bulk_access_ids: z.array(z.string()).optional() }),
  ),
});

function parsed<Body>(schema: z.ZodType<Body>, body: unknown): Body {
  const { data, error } = schema.safeParse(body);
  if (!error) return data;
  const faults = error.issues.map(({ path, message }) => ({
    at: path.join('.') || 'body',
    message,
  }));
  throw invalidInput('invalid_request', faults);
}

function withinLimit<Item>(items: Item[]): Item[] {
  if (items.length <= MOST_IN_BULK) return items;
  const message = `The request names ${items.length} objects, and the limit is ${MOST_IN_BULK}.`;
  throw new Refusal('too_large', 'too_many_files', message);
}

export function bulkIds(body: unknown): string[] {
  return withinLimit(parsed(OBJECTS, body).bulk_object_ids);
}

/** By object, the access ids that it is asked for. */
export function bulkAccesses(body: unknown): Map<string, string[]> {
  const items = withinLimit(parsed(ACCESSES, body).bulk_object_access_ids);
  return new Map(items.map((item) => [item.bulk_object_id, item.bulk_access_ids ?? []]));
}
