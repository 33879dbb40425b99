import { Injectable } from '@nestjs/common';
import { decodeCursor, numberCursor, pageOf } from '#platform';
import type { Actor, Page, PageQuery } from '#platform';
import type { Family, SavedSet } from '../saved-set.js';
import { SetStore } from '../set-store.js';
import { SetsService } from '../sets.service.js';
import type { Member } from './set.dto.js';

/** What sets and cohorts list in the same way. */
@Injectable()
export class SetPages {
  constructor(
    private readonly store: SetStore,
    private readonly sets: SetsService,
  ) {}

  async find(actor: Actor, family: Family, id: string): Promise<SavedSet> {
    return this.store.find(await this.store.viewer(actor), id, family);
  }

  async list<Item>(
    actor: Actor,
    family: Family,
    query: PageQuery,
    show: (saved: SavedSet) => Item,
  ): Promise<Page<Item>> {
    const offset = numberCursor(query) ?? 0;
    const page = { offset, limit: query.limit + 1 };
    const { total, items } = await this.store.list(await this.store.viewer(actor), family, page);
    return pageOf(items.map(show), total, query, () => offset + query.limit);
  }

  async members(actor: Actor, family: Family, id: string, query: PageQuery): Promise<Page<Member>> {
    const [after] = query.cursor ? decodeCursor(query.cursor, /^after (.+)$/s) : [];
    const saved = await this.find(actor, family, id);
    const { total, ids } = await this.sets.page(actor, saved, query.limit + 1, after);
    return pageOf(
      ids.map((each) => ({ id: each })),
      total,
      query,
      (last) => `after ${last.id}`,
    );
  }
}
