import type { Filter } from '#filters';
import { count, hits } from '../../engine/index.js';
import type { Connection, Entity } from '../../engine/model.js';
import type { GdcIndex, GdcViews } from './views/index.js';

interface Target {
  index: GdcIndex;
  /** As it begins a hit's id. */
  type: string;
  /** The first that has a value names the hit. */
  shown: string[];
  alsoSearched?: string[];
}

const BIOSPECIMEN_IDS = ['sample', 'portion', 'analyte', 'aliquot', 'slide'].flatMap((type) => [
  `${type}_ids`,
  `submitter_${type}_ids`,
]);

// prettier-ignore
const TARGETS: Target[] = [
  { index: 'projects', type: 'Project', shown: ['name', 'project_id', 'primary_site', 'disease_type'] },
  { index: 'cases', type: 'Case', shown: ['submitter_id', 'case_id'], alsoSearched: BIOSPECIMEN_IDS },
  { index: 'files', type: 'File', shown: ['file_name', 'file_id', 'submitter_id'] },
  { index: 'genes', type: 'Gene', shown: ['symbol', 'gene_id', 'name', 'synonyms'] },
  { index: 'ssms', type: 'Ssm', shown: ['genomic_dna_change', 'ssm_id', 'gene_aa_change', 'cosmic_id'] },
  { index: 'annotations', type: 'Annotation', shown: ['annotation_id', 'entity_id', 'entity_submitter_id'] },
];

function inAnyCase(entity: Entity): Entity {
  const fields = [...entity.fields].map(
    ([name, field]) => [name, { ...field, caseSensitive: false }] as const,
  );
  return { ...entity, fields: new Map(fields) };
}

/** The documents of every kind that hold the text in a name or an id. */
export async function quickSearch(
  connection: Connection,
  views: GdcViews,
  text: string,
  size: number,
): Promise<{ hits: object[]; total: number }> {
  const result = { hits: [] as object[], total: 0 };
  for (const { index, type, shown, alsoSearched = [] } of text ? TARGETS : []) {
    const entity = inAnyCase(views[index]);
    const filter: Filter = {
      op: 'or',
      content: [...shown, ...alsoSearched].map((field) => ({
        op: '=',
        field,
        values: [`*${text}*`],
      })),
    };
    const total = await count(connection, { entity, filter });
    result.total += total;
    const limit = Math.min(total, size - result.hits.length);
    if (limit === 0) continue;
    for (const hit of await hits(connection, { entity, filter, fields: shown, limit }))
      result.hits.push({
        ...hit,
        id: Buffer.from(`${type}:${hit.id}`).toString('base64'),
        [`${type.toLowerCase()}_quicksearch`]: shown.map((name) => hit[name]).find(Boolean),
      });
  }
  return result;
}
