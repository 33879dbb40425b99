import { summariseCollection } from '#biobank';
import type { Cell } from '#biobank';
import { facets, hits, literal } from '../engine/index.js';
import type { Connection, Sort } from '../engine/index.js';
import { collectionSelection } from './collection-selection.js';
import type { CollectionFilters } from './collection-selection.js';
import { DIMENSION_NAMES } from './collection-tables.js';
import type { CollectionView, Facet, FacetValue } from './collection.dto.js';

const MOST_FACET_VALUES = 500;

// It tells nothing of their sizes.
const ORDER = ['has_no_disease', 'disease_label', 'organisation_name', 'name'].map(
  (field): Sort => ({ field, order: 'asc' }),
);

type Heading = Record<'id' | 'disease_label' | 'reference' | 'organisation_name', string> & {
  project: number;
  name?: string;
  disease_code?: string;
};

export async function findCollections(
  connection: Connection,
  filters: CollectionFilters,
  minimumDonors: number,
  page: { offset: number; limit: number },
): Promise<CollectionView[]> {
  const headings = (await hits(connection, {
    ...collectionSelection(filters, minimumDonors),
    fields: ['name', 'disease_code', 'disease_label', 'project', 'reference', 'organisation_name'],
    sort: ORDER,
    ...page,
  })) as Heading[];
  if (headings.length === 0) return [];
  const cells = new Map(headings.map(({ id }) => [id, [] as Cell[]]));
  for (const cell of await connection.rows<Cell & { id: string }>(
    `SELECT collection::VARCHAR AS id, donors, samples, ${DIMENSION_NAMES} FROM collection_cells
     WHERE collection IN (${headings.map(({ id }) => literal(id)).join()}) AND donors >= ${minimumDonors}
     ORDER BY shape, ${DIMENSION_NAMES}`,
  ))
    cells.get(cell.id)!.push(cell);
  return headings.map(({ id, name, disease_code, disease_label: label, ...owner }) => ({
    id,
    title: name ? `${name} (${label})` : label,
    name: name || null,
    disease: { code: disease_code || null, label },
    organisation: { id: owner.project, project_id: owner.reference, name: owner.organisation_name },
    ...summariseCollection(cells.get(id)!, minimumDonors)!,
  }));
}

export async function collectionFacet(
  connection: Connection,
  filters: CollectionFilters,
  minimumDonors: number,
  facet: Facet,
): Promise<FacetValue[]> {
  const isLabelled = facet === 'disease' || facet === 'organisation';
  const found = await facets(connection, {
    ...collectionSelection(filters, minimumDonors, facet),
    facets: [{ field: isLabelled ? `${facet}_choice` : `cell.${facet}` }],
    filtersThemselves: true,
  });
  // Projects on different versions of the dictionary may label one code differently.
  const values = new Map<string, FacetValue>();
  for (const { key, count } of found.facets[0]!.buckets!) {
    const [value, label] = (isLabelled ? JSON.parse(key as string) : [key, key]) as [
      string,
      string,
    ];
    const known = values.get(value) ?? { value, label, count: 0 };
    values.set(value, { ...known, count: known.count + count });
  }
  const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  return [...values.values()]
    .sort((a, b) => b.count - a.count || compare(a.label, b.label) || compare(a.value, b.value))
    .slice(0, MOST_FACET_VALUES);
}
