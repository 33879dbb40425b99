import { Injectable } from '@nestjs/common';
import { parseFilter } from '#filters';
import type { Filter } from '#filters';
import type { Actor } from '#platform';
import { hits } from '../../engine/index.js';
import { GeneTable } from '../../genes/gene-table.js';
import { SearchSettings } from '../../search-settings.js';
import { SET_ID } from '../../sets/saved-set.js';
import { GDC_TYPES } from '../../sets/selections.js';
import { SetResolver } from '../../sets/set-resolver.js';
import { SetStore, tooManyMembers } from '../../sets/set-store.js';
import { SetsService } from '../../sets/sets.service.js';
import { SearchIndex } from '../../store/search-index.js';
import { gdcViews } from '../gdc/views/index.js';
import { badArgument, natural } from './arguments.js';
import type { Filters } from './arguments.js';
import { ranked } from './ranking.js';
import type { SetInput, SetResult, SetVerb } from './set-mutations.js';

/** Carries out the mutations. */
@Injectable()
export class SetChanges {
  constructor(
    private readonly sets: SetsService,
    private readonly store: SetStore,
    private readonly resolver: SetResolver,
    private readonly index: SearchIndex,
    private readonly genes: GeneTable,
    private readonly settings: SearchSettings,
  ) {}

  async apply(actor: Actor, verb: SetVerb, type: string, input: SetInput): Promise<SetResult> {
    const id = input.set_id?.replace(/^set_id:/, '') || undefined;
    if (id ? !SET_ID.test(id) || !/\w/.test(id) : verb !== 'create')
      throw badArgument(
        'set_id',
        'Give the id of a set: up to 100 letters, digits and any of _ . : -',
      );
    const target = verb === 'create' ? undefined : await this.store.own(actor, id!, 'set');
    if (target && target.type !== type)
      throw badArgument('set_id', `That set holds the type ${target.type}.`);

    const members = await this.membersOf(actor, type, input);
    const lifetime = {
      locked: input.set_type === 'frozen',
      temporary: input.set_type === 'instant' || input.set_type === 'ephemeral',
    };
    const saved = target
      ? await this.sets.change(
          actor,
          target.id,
          verb === 'append' ? 'union' : 'difference',
          members,
        )
      : await this.sets.create(actor, { id, type, dialect: 'gdc', ...lifetime }, members);
    return { set_id: saved.id, size: (await this.sets.size(actor, saved)).size };
  }

  private async membersOf(actor: Actor, type: string, input: SetInput): Promise<string[]> {
    const { filterLimits, maxFilterValues: most } = this.settings;
    const resolved = (at: 'filters' | 'case_filters'): Promise<Filter | undefined> =>
      this.resolver.resolve(actor, parseFilter(input[at], filterLimits, at));
    const filters: Filters = [await resolved('filters'), await resolved('case_filters')];
    const limit = Math.min(natural('size', input.size, Infinity), most + 1);
    const genes = await this.genes.rows();
    const found = await this.index.read(actor, {}, (snapshot) => {
      const query = ranked(gdcViews(snapshot, genes), GDC_TYPES.get(type)!, filters, input);
      return hits(snapshot, { ...query, fields: ['id'], limit });
    });
    if (found.length > most) throw tooManyMembers(most);
    return [...new Set(found.map(({ id }) => id))];
  }
}
