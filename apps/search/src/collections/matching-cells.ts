import { DIMENSIONS, shapeOf } from '#biobank';
import { fold } from '#dictionary';
import type { CollectionsQuery, Facet } from './collection.dto.js';

export type CollectionFilters = Partial<Pick<CollectionsQuery, Facet | 'q'>> & { id?: string };

export interface Sql {
  text: string;
  parameters: unknown[];
}

/**
 * The FROM and WHERE of every public query. A collection matches only through a cell that holds
 * all the chosen values and has enough donors, so no filter can single out fewer.
 * For a facet, its own filter is left out and its dimension is opened up.
 */
export function matchingCells(
  filters: CollectionFilters,
  minimumDonors: number,
  facet?: Facet,
): Sql {
  const parameters: unknown[] = [];
  const bind = (value: unknown): string => `$${parameters.push(value)}`;
  const chosen = (name: Facet): string[] => (name === facet ? [] : (filters[name] ?? []));
  const filtered = DIMENSIONS.filter((name) => chosen(name).length > 0);
  const shape = shapeOf(DIMENSIONS.filter((name) => name === facet || filtered.includes(name)));

  const onCell = [
    'collection_id = collection.id',
    `shape = ${shape}`,
    `donors >= ${bind(minimumDonors)}`,
    ...filtered.map(
      (name) =>
        `lower(${name}) IN (SELECT lower(wanted COLLATE "C") FROM unnest(${bind(chosen(name))}::text[]) AS wanted)`,
    ),
  ];
  const onCollection = ['NOT project.suspended'];
  if (filters.id) onCollection.push(`collection.id = ${bind(filters.id)}`);
  if (chosen('disease').length > 0)
    onCollection.push(`collection.disease_keys && ${bind(chosen('disease').map(fold))}`);
  if (chosen('organisation').length > 0) {
    onCollection.push(`ARRAY[project_id::text, lower(project.reference), lower(project.name)]
      && ARRAY(SELECT lower(unnest(${bind(chosen('organisation'))}::text[])))`);
  }
  for (const word of filters.q?.split(/\s+/).filter(Boolean) ?? []) {
    onCollection.push(
      `(strpos(collection.search_text, ${bind(fold(word))}) > 0 OR strpos(lower(project.name), lower(${bind(word)})) > 0)`,
    );
  }
  const opened = DIMENSIONS.find((name) => name === facet) ?? 'shape';
  const text = `
    FROM collections AS collection JOIN indexed_projects AS project USING (project_id),
      LATERAL (SELECT DISTINCT ${opened} FROM collection_cells WHERE ${onCell.join(' AND ')}) AS cell
    WHERE ${onCollection.join(' AND ')}`;
  return { text, parameters };
}
