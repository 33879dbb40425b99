import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { parseFilter } from '#filters';
import type { Filter } from '#filters';
import { started } from '#platform';
import type { Actor } from '#platform';
import { SearchSettings } from '../../search-settings.js';
import { SetResolver } from '../../sets/set-resolver.js';
import { SearchIndex } from '../../store/search-index.js';
import type { ReadWish } from '../../store/search-index.js';
import type { Snapshot } from '../../store/snapshot.js';
import { exportFile } from './export-file.js';
import { exportTable } from './export-table.js';
import { fieldCatalogue } from './field-catalogue.js';
import { quickSearch } from './quick-search.js';
import type { FieldsPage, QuickHits, SearchPage } from './reply.dto.js';
import type { FieldsQuery, QuickQuery, SearchExportRequest, SearchRequest } from './request.dto.js';
import { requireCommit, scopeOf, wishOf } from './scope.js';
import { searchPage } from './search-page.js';

export interface Caller {
  actor?: Actor;
  /** Aborts when nobody waits for the answer. */
  signal: AbortSignal;
}

export interface ExportedFile {
  type: string;
  /** Where there is one project. */
  commit?: number;
  content: Readable;
}

@Injectable()
export class SearchService {
  constructor(
    private readonly index: SearchIndex,
    private readonly sets: SetResolver,
    private readonly settings: SearchSettings,
  ) {}

  async search(caller: Caller, request: SearchRequest): Promise<SearchPage> {
    const filter = await this.filterOf(caller.actor, request.filter);
    return this.read(caller, wishOf(request), (snapshot) => searchPage(snapshot, request, filter));
  }

  quick(caller: Caller, query: QuickQuery): Promise<QuickHits> {
    return this.read(caller, wishOf(query), (snapshot) => quickSearch(snapshot, query));
  }

  fields(caller: Caller, query: FieldsQuery): Promise<FieldsPage> {
    return this.read(caller, wishOf(query), (snapshot) =>
      Promise.resolve(fieldCatalogue(snapshot, query)),
    );
  }

  /** The snapshot is held until `send` is done with the file. */
  async export(
    caller: Caller,
    request: SearchExportRequest,
    send: (file: ExportedFile) => Promise<void>,
  ): Promise<void> {
    const filter = await this.filterOf(caller.actor, request.filter);
    const wish = { ...wishOf(request), streams: true };
    await this.read(caller, wish, async (snapshot) => {
      const scope = scopeOf(snapshot, request.type);
      const pieces = exportFile(snapshot, exportTable(scope, request, filter), request.format);
      const { projects } = snapshot;
      const commit = projects.length === 1 ? projects[0]!.commit : undefined;
      try {
        await send({ type: scope?.type ?? 'records', commit, content: await started(pieces) });
      } finally {
        await pieces.return(undefined);
      }
    });
  }

  private read<Result>(
    { actor, signal }: Caller,
    wish: ReadWish,
    work: (snapshot: Snapshot) => Promise<Result>,
  ): Promise<Result> {
    return this.index.read(actor, { ...wish, signal }, (snapshot) => {
      requireCommit(snapshot, wish.commit);
      return work(snapshot);
    });
  }

  private filterOf(actor: Actor | undefined, given: unknown): Promise<Filter | undefined> {
    const limits = { ...this.settings.filterLimits, strict: true };
    return this.sets.resolve(actor, parseFilter(given, limits, 'filter'));
  }
}
