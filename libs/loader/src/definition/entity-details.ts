import type { RecordType } from '#dictionary';
import { quote } from '#rules';
import type { DefinitionRow } from './definition-row.js';
import type { Findings } from './findings.js';
import type { EntityColumn } from './formats.js';

export type EntityRow = DefinitionRow<EntityColumn>;

export const DETAIL_COLUMNS = [
  ['title', 'entity_title'],
  ['label_singular', 'entity_label_singular'],
  ['label_plural', 'entity_label_plural'],
  ['description', 'entity_description'],
] as const;

type Details = Pick<RecordType, (typeof DETAIL_COLUMNS)[number][0]>;

/** The entity file's row for each of `entities` that has one. */
export function rowsByEntity(
  rows: EntityRow[],
  entities: string[],
  findings: Findings,
): Map<string, EntityRow> {
  const known = new Map(entities.map((name) => [name.toLowerCase(), name]));
  const found = new Map<string, EntityRow>();
  for (const row of rows) {
    const text = row.required('entity');
    row.required('entity_title');
    row.limitLength('entity_title');
    if (!text) continue;
    const entity = known.get(text.toLowerCase());
    const earlier = entity && found.get(entity);
    if (!entity) {
      const message = `The data dictionary has no entity ${quote(text)}, so this row was left out.`;
      row.warn('entity', 'unknown_entity', message, findings.suggest(text, entities));
    } else if (earlier) {
      row.error(
        'entity',
        'duplicate_entity',
        `${quote(text)} is already in row ${earlier.number}.`,
      );
    } else found.set(entity, row);
  }
  return found;
}

export function detailsOf(row: EntityRow | undefined): Details {
  return Object.fromEntries(DETAIL_COLUMNS.map(([key, column]) => [key, row?.optional(column)]));
}
