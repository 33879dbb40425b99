import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Filter } from '#filters';
import type { Actor } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { Picker } from './picker.js';

import { referencesOf, withMembers } from './references.js';
import type { SavedSet, Viewer } from './saved-set.js';
import type { Picking } from './selections.js';
import { SetStore } from './set-store.js';

const MOST_SETS = 100;

/** One request's way through sets that name other sets. */
interface Walk {
  actor: Actor;
  viewer: Viewer;
  /** Inside another's cohort: its owner, whose sets it names, and the project it is shared with. */
  guest?: { owner: string; project: string };
  known: Map<string, string[]>;
  left: { sets: number; values: number };
}

/** Says what a set or a cohort stands for, to one caller. It reads the index, so call it outside a read. */
@Injectable()
export class SetResolver {
  constructor(
    private readonly store: SetStore,
    private readonly picker: Picker,
    private readonly settings: SearchSettings,
  ) {}

  /** Replaces each value `set_id:<id>` by the members. An empty set leaves a condition no values. */
  async resolve(actor: Actor | undefined, filter: Filter | undefined): Promise<Filter | undefined> {
    const ids = referencesOf(filter);
    if (ids.length === 0) return filter;
    return withMembers(filter, await this.membersOf(actor, ids), this.settings.maxFilterValues);
  }

  async membersOf(actor: Actor | undefined, ids: string[]): Promise<Map<string, string[]>> {
    if (ids.length === 0) return new Map();
    if (!actor) {
      const message = 'A set belongs to a client, so a filter with set_id: needs a token.';
      throw new Refusal('not_found', 'not_found', message);
    }
    return this.gather(this.walk(actor, await this.store.viewer(actor)), ids);
  }

  /** Does `work` on the members that the viewer may read now. */
  read<Result>(
    actor: Actor,
    viewer: Viewer,
    saved: SavedSet,
    work: (pick: Picking) => Promise<Result>,
  ): Promise<Result> {
    return this.within(this.walk(actor, viewer), saved, work);
  }

  private walk(actor: Actor, viewer: Viewer): Walk {
    const left = { sets: MOST_SETS, values: 10 * this.settings.maxFilterValues };
    return { actor, viewer, known: new Map(), left };
  }

  private async gather(walk: Walk, ids: string[]): Promise<Map<string, string[]>> {
    const { actor, viewer, guest, known, left } = walk;
    for (const id of ids) {
      if (known.has(id)) continue;
      if (--left.sets < 0 || left.values < 0) {
        const message = `The filter leads to more than the limit of ${MOST_SETS} sets, or to too many members.`;
        throw new Refusal('invalid', 'invalid_filter', message);
      }
      const saved = await this.store.find(guest ? { id: guest.owner, projects: [] } : viewer, id);
      // The engine applies access to these ids. Only another's cohort must be cut down first.
      const asStored = saved.kind !== 'dynamic' && (guest || saved.owner === viewer.id);
      const members = asStored
        ? await this.store.members(saved)
        : await this.within(walk, saved, (pick) => this.picker.ids(actor, pick));
      left.values -= members.length;
      known.set(id, members);
    }
    return known;
  }

  private async within<Result>(
    outer: Walk,
    saved: SavedSet,
    work: (pick: Picking) => Promise<Result>,
  ): Promise<Result> {
    if (outer.guest || saved.owner === outer.viewer.id)
      return work(await this.pickOf(outer, saved));
    const guest = { owner: saved.owner, project: saved.sharedWith! };
    try {
      return await work(await this.pickOf({ ...outer, guest, known: new Map() }, saved));
    } catch (error) {
      const quotesOwner =
        error instanceof Refusal &&
        ['invalid', 'not_found'].includes(error.kind) &&
        error.code !== 'too_many_members';
      if (!quotesOwner) throw error;
      const message = `The shared cohort ${saved.id} does not fit the project ${guest.project}. Ask its owner to change it.`;
      throw new Refusal('invalid', 'cohort_unusable', message);
    }
  }

  private async pickOf(walk: Walk, saved: SavedSet): Promise<Picking> {
    const { type, dialect, filter } = saved;
    const projects = walk.guest
      ? [walk.guest.project].filter((each) => saved.projects?.includes(each) ?? true)
      : saved.projects;
    const pick = { type, dialect, projects, mayBeGone: true };
    if (saved.kind !== 'dynamic') return { ...pick, among: await this.store.members(saved) };
    const members = await this.gather(walk, referencesOf(filter));
    return { ...pick, filter: withMembers(filter, members, this.settings.maxFilterValues) };
  }
}
