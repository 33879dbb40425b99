import { DIMENSIONS } from '#biobank';

export const DIMENSION_NAMES = DIMENSIONS.join(', ');

export const CELL_COLUMNS = `collection UUID, shape TINYINT, donors INTEGER, samples INTEGER,
  ${DIMENSIONS.map((name) => `${name} VARCHAR`).join(', ')}`;

export const SPELLING_COLUMNS = `id UUID, name VARCHAR, samples INTEGER, disease_code VARCHAR,
  disease_label VARCHAR, search_text VARCHAR`;

/**
 * A donor is kept as a hash, with only what aggregation needs. A collection has a row for each
 * spelling of its name, and the commonest is shown. In a cell an empty text stands for any value,
 * and `shape` has a bit for each dimension that is not empty.
 */
export const COLLECTION_TABLES = {
  donor_facts: 'project INTEGER, donor UBIGINT, kind UBIGINT, day INTEGER, records INTEGER',
  fact_kinds: 'project INTEGER, kind UBIGINT, fact VARCHAR',
  collections: `project INTEGER, ${SPELLING_COLUMNS}, shown BOOLEAN`,
  collection_cells: `project INTEGER, ${CELL_COLUMNS}`,
};
