import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Refusal, invalidInput } from '#contracts';
import type { Filter, Scalar } from '#filters';
import { Authoriser } from '#platform';
import type { Actor } from '#platform';
import { Access } from '../store/access.js';
import { combine } from './combine.js';
import type { Combination } from './combine.js';
import { Picker } from './picker.js';
import type { Choice, Draft, SavedSet, Viewer } from './saved-set.js';
import { SetResolver } from './set-resolver.js';
import { SetStore } from './set-store.js';

type NewSet = Pick<Draft, 'type' | 'dialect'> &
  Partial<Pick<Draft, 'id' | 'name' | 'locked' | 'temporary'>>;

/** Some values of one field, which pick the records that have them. */
export interface Values {
  field: string;
  values: Scalar[];
}

/** A dynamic cohort can outlive the fields that its filter names. It then has a problem, and no size. */
export interface Size {
  size: number | null;
  problem?: string;
}

@Injectable()
export class SetsService {
  constructor(
    private readonly store: SetStore,
    private readonly resolver: SetResolver,
    private readonly picker: Picker,
    private readonly access: Access,
    private readonly authoriser: Authoriser,
  ) {}

  /** The ids of the chosen records, and the values that picked none. */
  async pick(
    actor: Actor,
    choice: Choice,
    by?: Values,
  ): Promise<{ members: string[]; unmatched?: Scalar[] }> {
    const parts = [choice.filter ?? [], by ? { op: 'in' as const, ...by } : []].flat();
    const both: Filter | undefined = parts.length > 1 ? { op: 'and', content: parts } : parts[0];
    const picking = { ...choice, filter: await this.resolver.resolve(actor, both) };
    const members = await this.picker.ids(actor, picking);
    return {
      members,
      unmatched: by && (await this.picker.unmatched(actor, picking, by.field, by.values)),
    };
  }

  /** The `project_id` of each, all of which the caller must be able to read. */
  async projectIds(actor: Actor, references: string[] | undefined): Promise<string[] | undefined> {
    if (!references?.length) return undefined;
    const readable = await this.access.readable(actor, { projects: references });
    return readable.map(({ project }) => project.project_id);
  }

  /** Only a member can share with a project, released or not. */
  async ownProjectId(actor: Actor, reference: string): Promise<string> {
    return (await this.authoriser.requireRole(actor, reference, 'reader')).project_id;
  }

  create(actor: Actor, wish: NewSet, members: string[]): Promise<SavedSet> {
    const { id = randomUUID(), type, dialect, name, locked = false, temporary = false } = wish;
    const draft: Draft = {
      owner: actor.id,
      kind: 'set',
      id,
      type,
      dialect,
      name,
      locked,
      temporary,
    };
    return this.store.create(actor, draft, members);
  }

  change(actor: Actor, id: string, how: 'union' | 'difference', ids: string[]): Promise<SavedSet> {
    return this.store.update(actor, id, (saved, members) => {
      if (saved.locked)
        throw new Refusal(
          'conflict',
          'set_frozen',
          'The set was created frozen, so it cannot change.',
        );
      return [saved, combine(how, members, ids)];
    });
  }

  async combine(actor: Actor, how: Combination, ids: string[], name?: string): Promise<SavedSet> {
    const viewer = await this.store.viewer(actor);
    const operands: SavedSet[] = [];
    for (const id of ids) operands.push(await this.store.find(viewer, id));
    const { type, dialect } = operands[0]!;
    const other = operands.findIndex((each) => each.type !== type);
    if (other >= 0) {
      const message = `It holds the type ${operands[other]!.type}, and the first holds ${type}.`;
      throw invalidInput('mixed_types', [{ at: `sets.${other}`, message }]);
    }
    let members: string[] | undefined;
    for (const each of operands) {
      const next = await this.members(actor, viewer, each);
      members = members ? combine(how, members, next) : next;
    }
    return this.create(actor, { type, dialect, name }, members!);
  }

  /** All that the viewer may read now. */
  members(actor: Actor, viewer: Viewer, saved: SavedSet): Promise<string[]> {
    return this.resolver.read(actor, viewer, saved, (picking) => this.picker.ids(actor, picking));
  }

  async page(
    actor: Actor,
    saved: SavedSet,
    limit: number,
    after?: string,
  ): Promise<{ total: number; ids: string[] }> {
    return this.resolver.read(actor, await this.store.viewer(actor), saved, (picking) =>
      this.picker.page(actor, picking, limit, after),
    );
  }

  async size(actor: Actor, saved: SavedSet): Promise<Size> {
    try {
      return { size: (await this.page(actor, saved, 0)).total };
    } catch (error) {
      return { size: null, problem: problemOf(error) };
    }
  }
}

/** Why a stored filter cannot be run. Any other failure is thrown on. */
export function problemOf(error: unknown): string {
  if (error instanceof Refusal && error.kind === 'invalid') return error.message;
  throw error;
}
