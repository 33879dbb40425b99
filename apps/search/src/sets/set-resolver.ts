import { Injectable } from '@nestjs/common';
import { notFound } from '#contracts';
import type { Filter } from '#filters';
import { Database } from '#platform';
import type { Actor } from '#platform';
import { referencesOf, withMembers } from './references.js';
import { findSet, storedMembers } from './set-rows.js';

const MOST_VALUES = 100_000;

@Injectable()
export class SetResolver {
  constructor(private readonly database: Database) {}

  /** Replaces each value `set_id:<id>` by the members. An empty set leaves a condition no values. */
  async resolve(actor: Actor | undefined, filter: Filter | undefined): Promise<Filter | undefined> {
    const members = new Map<string, string[]>();
    for (const id of referencesOf(filter)) {
      await this.database.acrossProjects(async (tx) => {
        const saved = actor && (await findSet(tx, { id: actor.id, projects: [] }, id));
        if (!saved) throw notFound(`set or cohort ${JSON.stringify(id)}`);
        members.set(id, await storedMembers(tx, saved));
      });
    }
    return members.size > 0 ? withMembers(filter, members, MOST_VALUES) : filter;
  }
}
