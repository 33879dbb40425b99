import type { components } from './api.generated.js';

export type Schemas = components['schemas'];

type Reply<Data> = Promise<{ data?: Data }>;

/** The body of a reply. A refusal has been thrown by then. */
export async function dataOf<Data>(reply: Reply<Data>): Promise<Data> {
  return (await reply).data as Data;
}

/** Every item of a list, through its cursors. */
export async function allItems<Item>(
  page: (query: {
    limit: number;
    cursor?: string;
  }) => Reply<{ items: Item[]; next: string | null }>,
): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const read = await dataOf(page({ limit: 1000, cursor }));
    items.push(...read.items);
    cursor = read.next ?? undefined;
  } while (cursor);
  return items;
}
