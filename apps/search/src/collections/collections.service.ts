import { Injectable } from '@nestjs/common';
import { DIMENSIONS, summariseCollection } from '#biobank';
import type { Cell } from '#biobank';
import { notFound } from '#contracts';
import { Database, numberCursor, pageOf } from '#platform';
import type { Transaction } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { FACETS } from './collection.dto.js';
import type {
  CollectionView,
  CollectionsPage,
  CollectionsQuery,
  Facet,
  FacetValue,
} from './collection.dto.js';
import { matchingCells } from './matching-cells.js';
import type { CollectionFilters } from './matching-cells.js';

const MOST_FACET_VALUES = 500;

const FACET_COLUMNS: Partial<Record<Facet, string>> = {
  disease: `coalesce(nullif(disease_code, ''), disease_label) AS value, min(disease_label) AS label`,
  organisation: 'project.reference AS value, min(project.name) AS label',
};

type Heading = Pick<CollectionView, 'id' | 'name' | 'disease' | 'organisation'>;

@Injectable()
export class CollectionsService {
  constructor(
    private readonly database: Database,
    private readonly settings: SearchSettings,
  ) {}

  search(query: CollectionsQuery): Promise<CollectionsPage> {
    const offset = numberCursor(query) ?? 0;
    return this.database.snapshotAcrossProjects(async (tx) => {
      const { text, parameters } = matchingCells(query, this.settings.minimumDonors);
      const [counted] = await tx.rows<{ total: number }>(
        `SELECT count(*)::integer AS total ${text}`,
        parameters,
      );
      const page = pageOf(
        await this.headings(tx, query, offset, query.limit + 1),
        counted!.total,
        query,
        () => offset + query.limit,
      );
      const facets = {} as CollectionsPage['facets'];
      for (const facet of FACETS) facets[facet] = await this.facet(tx, query, facet);
      return { ...page, items: await this.summarise(tx, page.items), facets };
    });
  }

  get(id: string): Promise<CollectionView> {
    return this.database.snapshotAcrossProjects(async (tx) => {
      const [collection] = await this.summarise(tx, await this.headings(tx, { id }, 0, 1));
      if (!collection) throw notFound(`collection ${id}`);
      return collection;
    });
  }

  /** In an order that tells nothing of their sizes. */
  private headings(
    tx: Transaction,
    filters: CollectionFilters,
    offset: number,
    limit: number,
  ): Promise<Heading[]> {
    const { text, parameters } = matchingCells(filters, this.settings.minimumDonors);
    return tx.rows<Heading>(
      `SELECT collection.id, nullif(collection.name, '') AS name,
         json_build_object('code', nullif(disease_code, ''), 'label', disease_label) AS disease,
         json_build_object('id', project_id, 'project_id', project.reference, 'name', project.name) AS organisation
       ${text}
       ORDER BY disease_code = '', lower(disease_label), project.name, collection.name, collection.id
       OFFSET ${offset} LIMIT ${limit}`,
      parameters,
    );
  }

  private facet(tx: Transaction, filters: CollectionFilters, facet: Facet): Promise<FacetValue[]> {
    const { text, parameters } = matchingCells(filters, this.settings.minimumDonors, facet);
    const columns = FACET_COLUMNS[facet] ?? `cell.${facet} AS value, min(cell.${facet}) AS label`;
    return tx.rows<FacetValue>(
      `SELECT ${columns}, count(*)::integer AS count ${text}
       GROUP BY value ORDER BY count DESC, label, value LIMIT ${MOST_FACET_VALUES}`,
      parameters,
    );
  }

  private async summarise(tx: Transaction, headings: Heading[]): Promise<CollectionView[]> {
    const { minimumDonors } = this.settings;
    const rows = await tx.rows<{ id: string; cells: Cell[] }>(
      `SELECT collection_id AS id, json_agg(cell) AS cells
       FROM (SELECT collection_id, donors, samples, ${DIMENSIONS.join(', ')} FROM collection_cells
             WHERE collection_id = ANY ($1) AND donors >= $2) AS cell
       GROUP BY collection_id`,
      [headings.map(({ id }) => id), minimumDonors],
    );
    const cells = new Map(rows.map((row) => [row.id, row.cells]));
    return headings.map(({ id, name, disease, organisation }) => ({
      id,
      title: name ? `${name} (${disease.label})` : disease.label,
      name,
      disease,
      organisation,
      ...summariseCollection(cells.get(id)!, minimumDonors)!,
    }));
  }
}
