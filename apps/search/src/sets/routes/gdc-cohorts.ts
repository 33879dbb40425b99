import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { isGroup, toWire } from '#filters';
import type { Actor } from '#platform';
import { SearchSettings } from '../../search-settings.js';
import type { SavedSet, Viewer } from '../saved-set.js';
import { SetStore } from '../set-store.js';
import { SetsService, problemOf } from '../sets.service.js';

export interface GdcCohort {
  id: string;
  name?: string;
  type: string;
  filters: object;
  case_ids?: string[];
  /** Why `case_ids` is absent, though it was asked for. */
  warning?: string;
  data_release: { id: null };
  created_datetime: string;
  modified_datetime: string;
}

const LIST_IN_SETS = 10;

/** The portal knows a duplicate name by these words. */
export function inGdcWords(error: unknown): never {
  if (!(error instanceof Refusal && error.code === 'name_taken')) throw error;
  throw new Refusal('invalid', error.code, 'Bad Request: Name must be unique (case-insensitive)');
}

export function selfFilter(id: string): object {
  return toWire({
    op: 'and',
    content: [{ op: 'in', field: 'cases.case_id', values: [`set_id:${id}`] }],
  });
}

/** A group, as the portal expects. Where the filter would not give the members, it names the cohort. */
function filtersOf(actor: Actor, saved: SavedSet): object {
  const { id, kind, dialect, projects, filter } = saved;
  const givesMembers =
    kind === 'dynamic' && dialect === 'gdc' && !projects && saved.owner === actor.id;
  if (!givesMembers) return selfFilter(id);
  return toWire(filter && !isGroup(filter) ? { op: 'and', content: [filter] } : filter);
}

/** Cohorts of cases, in the GDC's shape. */
@Injectable()
export class GdcCohorts {
  constructor(
    private readonly store: SetStore,
    private readonly sets: SetsService,
    private readonly settings: SearchSettings,
  ) {}

  async list(actor: Actor, withIds: boolean): Promise<GdcCohort[]> {
    const viewer = await this.store.viewer(actor);
    const { items } = await this.store.list(viewer, 'cohort', { offset: 0, limit: null });
    let room = LIST_IN_SETS * this.settings.maxFilterValues;
    const cohorts: GdcCohort[] = [];
    for (const saved of items.filter(({ type }) => type === 'case')) {
      const cohort = await this.reply(actor, saved, withIds && room > 0 ? viewer : undefined);
      if (withIds && room <= 0) cohort.warning = 'The list is full. Read this cohort by its id.';
      room -= cohort.case_ids?.length ?? 0;
      cohorts.push(cohort);
    }
    return cohorts;
  }

  async find(actor: Actor, id: string): Promise<SavedSet> {
    const saved = await this.store.find(await this.store.viewer(actor), id, 'cohort');
    if (saved.type === 'case') return saved;
    throw new Refusal(
      'not_found',
      'not_found',
      `That cohort holds the type ${saved.type}, and not cases.`,
    );
  }

  async withIds(actor: Actor, saved: SavedSet): Promise<GdcCohort> {
    return this.reply(actor, saved, await this.store.viewer(actor));
  }

  private async reply(actor: Actor, saved: SavedSet, idsFor?: Viewer): Promise<GdcCohort> {
    const cohort: GdcCohort = {
      id: saved.id,
      name: saved.name,
      type: saved.kind === 'dynamic' ? 'dynamic' : 'static',
      filters: filtersOf(actor, saved),
      data_release: { id: null },
      created_datetime: saved.createdAt,
      modified_datetime: saved.updatedAt,
    };
    try {
      return idsFor
        ? { ...cohort, case_ids: await this.sets.members(actor, idsFor, saved) }
        : cohort;
    } catch (error) {
      return { ...cohort, warning: problemOf(error) };
    }
  }
}
