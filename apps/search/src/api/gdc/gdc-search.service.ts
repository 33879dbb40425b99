import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { parseFilter } from '#filters';
import type { Filter } from '#filters';
import { badParameter, readSearchParameters, textParameter } from '#gdc';
import type { GivenParameters, SearchParameters } from '#gdc';
import { Bodies } from '#platform';
import type { Actor } from '#platform';
import { GeneTable } from '../../genes/gene-table.js';
import { SearchSettings } from '../../search-settings.js';
import { SetResolver } from '../../sets/set-resolver.js';
import { SearchIndex } from '../../store/search-index.js';
import type { Snapshot } from '../../store/snapshot.js';
import { tooSlow } from '../../too-slow.js';
import { HITS_AT_ONCE } from './hit-batches.js';
import { mappingOf } from './mapping.js';
import { quickSearch } from './quick-search.js';
import { jsonAnswer, list, manifest, oneDocument, topMutatedGenes } from './searches.js';
import type { Answer } from './searches.js';
import { survival } from './survival.js';
import { GDC_INDEXES, gdcSelection, gdcViews } from './views/index.js';
import type { GdcIndex, GdcViews } from './views/index.js';

const MOST_CURVES = 20;
const MOST_QUICK_HITS = 1000;

/** One request to this door. */
export interface Call {
  actor: Actor | undefined;
  given: GivenParameters;
  /** Aborts when the caller has gone. */
  signal: AbortSignal;
  /** Ends once all of the answer has been taken from its snapshot. */
  send(answer: Answer, streams: boolean): Promise<void>;
}

@Injectable()
export class GdcSearchService {
  constructor(
    private readonly index: SearchIndex,
    private readonly genes: GeneTable,
    private readonly sets: SetResolver,
    private readonly bodies: Bodies,
    private readonly settings: SearchSettings,
  ) {}

  async list(call: Call, index: GdcIndex): Promise<void> {
    const parameters = readSearchParameters(call.given);
    const { wantsManifest, size } = parameters;
    if (wantsManifest && index !== 'files')
      throw badParameter('return_type', 'Only /files gives a manifest.');
    const filters = await this.filters(call, parameters);
    await this.answer(call, wantsManifest || size > HITS_AT_ONCE, (snapshot, views) => {
      const selection = gdcSelection(views, index, ...filters);
      return wantsManifest
        ? manifest(snapshot, selection, parameters)
        : list(snapshot, index, selection, parameters);
    });
  }

  one(call: Call, index: GdcIndex, id: string): Promise<void> {
    const parameters = readSearchParameters(call.given);
    return this.answer(call, false, (snapshot, views) =>
      oneDocument(snapshot, index, views[index], id, parameters),
    );
  }

  /** Without an index, the entries of them all. */
  mapping(call: Call, index?: GdcIndex): Promise<void> {
    const { pretty } = readSearchParameters(call.given);
    return this.answer(call, false, (_, views) => {
      if (index) return jsonAnswer(mappingOf(index, views[index]), pretty);
      const entries = GDC_INDEXES.flatMap((each) =>
        Object.entries(mappingOf(each, views[each])._mapping),
      );
      return jsonAnswer(Object.fromEntries(entries), pretty);
    });
  }

  quickSearch(call: Call): Promise<void> {
    const { size, pretty } = readSearchParameters(call.given);
    if (size > MOST_QUICK_HITS)
      throw badParameter('size', `It must be at most ${MOST_QUICK_HITS}.`);
    const text = textParameter(call.given, 'query');
    return this.answer(call, false, async (snapshot, views) =>
      jsonAnswer({ data: { query: await quickSearch(snapshot, views, text, size) } }, pretty),
    );
  }

  async topMutatedGenes(call: Call): Promise<void> {
    const parameters = readSearchParameters(call.given);
    const filters = await this.filters(call, parameters);
    await this.answer(call, parameters.size > HITS_AT_ONCE, (snapshot, views) =>
      topMutatedGenes(snapshot, gdcSelection(views, 'genes', ...filters), parameters),
    );
  }

  async survival(call: Call): Promise<void> {
    const { filters, caseFilters, pretty } = readSearchParameters(call.given);
    const given = [this.decoded(filters, 'filters')].flat();
    if (given.length > MOST_CURVES)
      throw badParameter('filters', `It may hold at most ${MOST_CURVES} filters.`);
    const cohort = await this.filter(call, caseFilters, 'case_filters');
    const curves: (Filter | undefined)[] = [];
    for (const [at, each] of (given.length > 0 ? given : [undefined]).entries())
      curves.push(await this.filter(call, each, `filters[${at}]`));
    await this.answer(call, false, async (snapshot, views) => {
      const selections = curves.map((filter) => gdcSelection(views, 'cases', filter, cohort));
      return jsonAnswer(await survival(snapshot, selections), pretty);
    });
  }

  private async filters(
    call: Call,
    { filters, caseFilters }: SearchParameters,
  ): Promise<[Filter | undefined, Filter | undefined]> {
    return [
      await this.filter(call, filters, 'filters'),
      await this.filter(call, caseFilters, 'case_filters'),
    ];
  }

  private filter({ actor }: Call, given: unknown, at: string): Promise<Filter | undefined> {
    return this.sets.resolve(
      actor,
      parseFilter(this.decoded(given, at), this.settings.filterLimits, at),
    );
  }

  private decoded(given: unknown, at: string): unknown {
    if (typeof given !== 'string') return given;
    try {
      return given.trim() ? this.bodies.parseJson(Buffer.from(given)) : undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw badParameter(at, error.message.replace(/^The body/, 'It'));
    }
  }

  private async answer(
    call: Call,
    streams: boolean,
    work: (snapshot: Snapshot, views: GdcViews) => Answer | Promise<Answer>,
  ): Promise<void> {
    const genes = await this.genes.rows();
    const limit = new AbortController();
    const signal = AbortSignal.any([call.signal, limit.signal]);
    await this.index.read(call.actor, { signal, streams }, async (snapshot) => {
      // A streamed answer may take as long as its reader does, but finding it may not.
      const { searchMaxSeconds: seconds } = this.settings;
      const timer = setTimeout(() => limit.abort(tooSlow(seconds)), seconds * 1000);
      let answer: Answer;
      try {
        answer = await work(snapshot, gdcViews(snapshot, genes));
      } finally {
        clearTimeout(timer);
      }
      await call.send(answer, streams);
    });
  }
}
