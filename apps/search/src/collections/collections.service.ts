import { Injectable } from '@nestjs/common';
import { notFound } from '#contracts';
import type { Project } from '#contracts';
import { numberCursor, pageOf, pageOfAll } from '#platform';
import type { Actor, PageQuery } from '#platform';
import { count } from '../engine/index.js';
import { SearchSettings } from '../search-settings.js';
import { SearchIndex } from '../store/search-index.js';
import { collectionSelection } from './collection-selection.js';
import { FACETS } from './collection.dto.js';
import type {
  CollectionView,
  CollectionsPage,
  CollectionsQuery,
  OwnCollection,
  OwnCollectionsPage,
} from './collection.dto.js';
import { collectionFacet, findCollections } from './find-collections.js';

@Injectable()
export class CollectionsService {
  constructor(
    private readonly index: SearchIndex,
    private readonly settings: SearchSettings,
  ) {}

  search(query: CollectionsQuery): Promise<CollectionsPage> {
    const { minimumDonors } = this.settings;
    const offset = numberCursor(query) ?? 0;
    return this.index.readSummaries(async (connection) => {
      const total = await count(connection, collectionSelection(query, minimumDonors));
      const found = await findCollections(connection, query, minimumDonors, {
        offset,
        limit: query.limit + 1,
      });
      const facets = {} as CollectionsPage['facets'];
      for (const facet of FACETS)
        facets[facet] = await collectionFacet(connection, query, minimumDonors, facet);
      return { ...pageOf(found, total, query, () => offset + query.limit), facets };
    });
  }

  async get(id: string): Promise<CollectionView> {
    const [collection] = await this.index.readSummaries((connection) =>
      findCollections(connection, { id }, this.settings.minimumDonors, { offset: 0, limit: 1 }),
    );
    if (!collection) throw notFound(`collection ${id}`);
    return collection;
  }

  /** Exact, and with those that are too small to be published. */
  ofProject(actor: Actor, project: Project, query: PageQuery): Promise<OwnCollectionsPage> {
    return this.index.read(actor, { projects: [project.project_id] }, async (snapshot) => {
      const all = await snapshot.rows<OwnCollection>(
        `SELECT id::VARCHAR AS id, nullif(name, '') AS name,
           { code: nullif(disease_code, ''), label: disease_label } AS disease,
           donors, cell.samples, donors >= ${this.settings.minimumDonors} AS published
         FROM collections AS c JOIN collection_cells AS cell ON collection = id AND shape = 0
         WHERE shown AND c.project = ${project.id} ORDER BY lower(disease_label), c.name, c.id`,
      );
      return { commit: snapshot.projects[0]!.commit, ...pageOfAll(all, query) };
    });
  }
}
