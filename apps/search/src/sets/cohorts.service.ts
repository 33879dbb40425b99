import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Actor } from '#platform';
import { Picker } from './picker.js';
import type { Choice, Draft, SavedSet } from './saved-set.js';
import { SetResolver } from './set-resolver.js';
import { SetStore } from './set-store.js';
import { SetsService } from './sets.service.js';

export interface CohortWish extends Choice {
  name: string;
  kind: 'dynamic' | 'frozen';
  sharedWith?: string;
}

/** A key that is present sets its value, even to undefined. */
export type CohortChange = Partial<Omit<CohortWish, 'type'>>;

@Injectable()
export class CohortsService {
  constructor(
    private readonly store: SetStore,
    private readonly resolver: SetResolver,
    private readonly picker: Picker,
    private readonly sets: SetsService,
  ) {}

  async create(actor: Actor, wish: CohortWish, replaces = false): Promise<SavedSet> {
    const draft = { ...wish, owner: actor.id, id: randomUUID(), locked: false, temporary: false };
    return this.store.create(actor, draft, await this.membersToKeep(actor, draft), replaces);
  }

  /** A frozen cohort takes new members only as it is frozen, or when its filter or projects change. */
  async update(actor: Actor, id: string, change: CohortChange): Promise<SavedSet> {
    const before = await this.store.own(actor, id, 'cohort');
    const after = { ...before, ...change };
    const definitionOf = ({ kind, dialect, projects, filter }: Draft): Partial<Draft> => ({
      kind,
      dialect,
      projects,
      filter,
    });
    const definition = definitionOf(after);
    if (JSON.stringify(definition) === JSON.stringify(definitionOf(before))) {
      return this.store.update(actor, id, (saved, members) => [
        { ...saved, ...change, ...definitionOf(saved) },
        members,
      ]);
    }
    const members = await this.membersToKeep(actor, after);
    return this.store.update(actor, id, (saved) => [
      { ...saved, ...change, ...definition },
      members,
    ]);
  }

  /** A dynamic cohort keeps none, but its filter is run, so that a wrong one is refused now. */
  private async membersToKeep(actor: Actor, draft: Draft): Promise<string[]> {
    if (draft.kind === 'frozen') return (await this.sets.pick(actor, draft)).members;
    const filter = await this.resolver.resolve(actor, draft.filter);
    await this.picker.page(actor, { ...draft, filter }, 0);
    return [];
  }
}
