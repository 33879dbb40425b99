import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import { Actions, AuditTrail, AuthPeer, Database } from '#platform';
import type { Actor, Transaction } from '#platform';
import { GeneTable } from '../genes/gene-table.js';
import { SearchSettings } from '../search-settings.js';
import { checkDraft, checkUnused, makeRoom, namesakeOf } from './holding-rules.js';
import { familyOf, holdsGenes, renamed } from './saved-set.js';
import type { Draft, Family, SavedSet, Viewer } from './saved-set.js';
import {
  deleteSets,
  findSet,
  holdingsOf,
  listSets,
  putSet,
  storedMembers,
  unshare,
} from './set-rows.js';

/** Keeps sets and cohorts. A client's writes take turns, so the rules across them hold. */
@Injectable()
export class SetStore {
  constructor(
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly actions: Actions,
    private readonly audit: AuditTrail,
    private readonly genes: GeneTable,
    private readonly settings: SearchSettings,
  ) {}

  /** As it stands now, not as cached. */
  async viewer({ id }: Actor): Promise<Viewer> {
    const { admin = false, grants = [] } = (await this.auth.client(id, 'fresh')) ?? {};
    const open = grants.filter(({ project }) => !project.suspended);
    return { id, projects: admin ? null : open.map(({ project }) => project.project_id) };
  }

  find(viewer: Viewer, id: string, family?: Family): Promise<SavedSet> {
    return this.database.acrossProjects((tx) => found(tx, viewer, id, family));
  }

  /** What the caller may change. */
  async own(actor: Actor, id: string, family: Family): Promise<SavedSet> {
    const saved = await this.find(await this.viewer(actor), id, family);
    if (saved.owner === actor.id) return saved;
    throw notOwner();
  }

  list(
    viewer: Viewer,
    family: Family,
    page: { offset: number; limit: number | null },
  ): Promise<{ total: number; items: SavedSet[] }> {
    return this.database.snapshotAcrossProjects((tx) =>
      listSets(tx, viewer, family === 'set' ? ['set'] : ['dynamic', 'frozen'], page),
    );
  }

  /** Whatever the caller may read, so never for a reply. */
  async members(saved: SavedSet): Promise<string[]> {
    const members = await this.database.acrossProjects((tx) => storedMembers(tx, saved));
    return holdsGenes(saved) ? renamed(members, await this.genes.ids()) : members;
  }

  /** A set takes the place of the owner's with its id. With `replaces`, a cohort takes its namesake's. */
  create(actor: Actor, draft: Draft, members: string[], replaces = false): Promise<SavedSet> {
    return this.write(actor, 'created', async (tx) => {
      const earlier = await findSet(tx, { id: actor.id, projects: [] }, draft.id);
      if (earlier && (earlier.locked || earlier.kind !== 'set' || earlier.type !== draft.type)) {
        const message = `The id ${JSON.stringify(draft.id)} is taken by a cohort, a frozen set or a set of another type.`;
        throw new Refusal('conflict', 'id_taken', message);
      }
      const namesake = replaces && namesakeOf(draft, await holdingsOf(tx, actor.id));
      if (namesake) {
        await this.drop(tx, actor, namesake.id);
        await this.audit.record(tx, actor, {
          action: 'cohort.deleted',
          details: { id: namesake.id },
        });
      }
      return this.put(tx, draft, members);
    });
  }

  /** `change` is given what is stored once it is this write's turn. */
  async update(
    actor: Actor,
    id: string,
    change: (saved: SavedSet, members: string[]) => [Draft, string[]],
  ): Promise<SavedSet> {
    const geneIds = await this.genes.ids();
    return this.write(actor, 'updated', async (tx) => {
      const saved = await found(tx, { id: actor.id, projects: [] }, id);
      const members = await storedMembers(tx, saved);
      return this.put(
        tx,
        ...change(saved, holdsGenes(saved) ? renamed(members, geneIds) : members),
      );
    });
  }

  async delete(actor: Actor, id: string, family: Family): Promise<void> {
    const viewer = await this.viewer(actor);
    const seen = await this.find(viewer, id, family);
    if (seen.owner !== actor.id) return this.withdraw(actor, seen);
    await this.write(actor, 'deleted', async (tx) => {
      const saved = await found(tx, { id: actor.id, projects: [] }, id, family);
      await this.drop(tx, actor, id);
      return saved;
    });
  }

  async hasActiveOwner(actor: Actor, { owner }: SavedSet): Promise<boolean> {
    return owner === actor.id || (await this.auth.client(owner, 'fresh')) !== undefined;
  }

  /** It is only unshared, since a suspended owner may come back for it. */
  private async withdraw(actor: Actor, saved: SavedSet): Promise<void> {
    if (!actor.admin || (await this.hasActiveOwner(actor, saved))) throw notOwner();
    await this.write(actor, 'updated', async (tx) => {
      await unshare(tx, saved);
      return { ...saved, sharedWith: undefined };
    });
  }

  private async drop(tx: Transaction, actor: Actor, id: string): Promise<void> {
    checkUnused(id, await holdingsOf(tx, actor.id));
    await deleteSets(tx, actor.id, [id]);
  }

  private async put(tx: Transaction, draft: Draft, members: string[]): Promise<SavedSet> {
    const { maxFilterValues, maxSetsPerClient, maxCohortsPerClient } = this.settings;
    if (members.length > maxFilterValues) throw tooManyMembers(maxFilterValues);
    const holdings = await holdingsOf(tx, draft.owner);
    checkDraft(draft, holdings);
    const limit = draft.kind === 'set' ? maxSetsPerClient : maxCohortsPerClient;
    await deleteSets(tx, draft.owner, makeRoom(draft, holdings, limit));
    return putSet(tx, draft, members);
  }

  private write(
    actor: Actor,
    deed: 'created' | 'updated' | 'deleted',
    work: (tx: Transaction) => Promise<SavedSet>,
  ): Promise<SavedSet> {
    return this.database.acrossProjects(async (tx) => {
      await tx.lock(`sets ${actor.id}`);
      return this.actions.perform(
        tx,
        actor,
        () => work(tx),
        ({ id, kind, type, sharedWith }) => ({
          action: `${familyOf({ kind })}.${deed}`,
          details: { id, type, shared_with: sharedWith },
        }),
      );
    });
  }
}

export function tooManyMembers(limit: number): Refusal {
  const message = `That is more than the limit of ${limit} members. Narrow the filter.`;
  return new Refusal('invalid', 'too_many_members', message);
}

function notOwner(): Refusal {
  return new Refusal('forbidden', 'forbidden', 'Only its owner can change a shared cohort.');
}

async function found(
  tx: Transaction,
  viewer: Viewer,
  id: string,
  family?: Family,
): Promise<SavedSet> {
  const saved = await findSet(tx, viewer, id);
  if (saved && (!family || familyOf(saved) === family)) return saved;
  throw notFound(`${family ?? 'set or cohort'} ${JSON.stringify(id.slice(0, 100))}`);
}
