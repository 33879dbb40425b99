import type { Properties } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { uuidArray } from '#formats';
import { tableLine } from '#gdc';
import type { Transaction } from '#platform';
import { parentsBy } from '#rules';
import type { Candidate } from './choose.js';
import { asReleasedSql, versionsSql } from './holdings.js';

const TYPE = 'annotation';
const COLUMNS = [
  'id',
  'submitter_id',
  'entity_type',
  'entity_id',
  'category',
  'classification',
  'created_datetime',
  'status',
  'notes',
];

const version = (condition: string): string => `(
  SELECT properties::json FROM ${versionsSql('holder.project', `'${TYPE}'`, 'wanted.id')}
  AND ${condition} LIMIT 1)`;

const ANNOTATIONS = `
  SELECT wanted.id, holder.project, ${version('valid_to IS NULL')} AS live,
    ${version(asReleasedSql('holder.project', 'wanted.id'))} AS released
  FROM unnest($1::uuid[]) AS wanted (id), LATERAL (
    SELECT project_id AS project FROM record_links WHERE child_id = wanted.id AND child_type = '${TYPE}'
    UNION SELECT project_id FROM public_records WHERE record_id = wanted.id AND type = '${TYPE}'
  ) AS holder`;

export function annotationsOf(tx: Transaction, ids: string[]): Promise<Candidate<Properties>[]> {
  return tx.rows(ANNOTATIONS, [uuidArray(ids, String)]);
}

export const ANNOTATIONS_HEADER = tableLine(COLUMNS);

/** One for each record that the annotation is on. */
export function annotationLines(id: string, properties: Properties, { types }: Dictionary): string {
  const entities = Object.entries(own(types, TYPE)?.links ?? {}).flatMap(([name, { target }]) =>
    parentsBy(properties, name).map((parent) => ({ entity_type: target, entity_id: parent })),
  );
  const lines = (entities.length > 0 ? entities : [{}]).map((entity) => {
    const row: Record<string, unknown> = { ...properties, ...entity, id };
    const cells = COLUMNS.map((column) => row[column] ?? '');
    return tableLine(cells.map((cell) => (typeof cell === 'string' ? cell : JSON.stringify(cell))));
  });
  return lines.join('');
}
