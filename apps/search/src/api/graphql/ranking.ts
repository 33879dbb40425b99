import { mapConditions } from '#filters';
import { resolvePath, selectedRows, valuesSql } from '../../engine/index.js';
import type { Entity, Field } from '../../engine/model.js';
import type { Selection, Sort } from '../../engine/query.js';
import { gdcPath, gdcSelection } from '../gdc/views/index.js';
import type { GdcIndex, GdcViews } from '../gdc/views/index.js';
import { badArgument, sortsOf } from './arguments.js';
import type { Filters, Ranking } from './arguments.js';

export const SCORE = '_score';
const GENE = 'ssm.consequence.transcript.gene.';

/** How a score is counted over occurrences, each of which is one variant in one case. */
interface Scoring {
  /** What clients give as `score`. */
  name: string;
  /** Paths in an occurrence: to the id of the document, and to what is counted. */
  of: string;
  counts: string;
  /** What a path in the document starts with, and what it then starts with in an occurrence. */
  paths: [string, string][];
}

const SCORINGS: Partial<Record<GdcIndex, Scoring>> = {
  genes: {
    name: 'case.project.project_id',
    of: `${GENE}id`,
    counts: 'case.id',
    paths: [
      ['case.ssm.observation.', 'case.observation.'],
      ['case.ssm.', 'ssm.'],
      ['case.', 'case.'],
      ['', GENE],
    ],
  },
  ssms: {
    name: 'occurrence.case.project.project_id',
    of: 'ssm.id',
    counts: 'case.id',
    paths: [
      ['occurrence.case.', 'case.'],
      ['', 'ssm.'],
    ],
  },
  cases: {
    name: 'gene.gene_id',
    of: 'case.id',
    counts: `${GENE}id`,
    paths: [
      ['gene.ssm.observation.', 'case.observation.'],
      ['gene.ssm.', 'ssm.'],
      ['gene.', GENE],
      ['', 'case.'],
    ],
  },
};

/** The column `name` has a row for each value of the path. */
function unnested(entity: Entity, path: string, row: string, name: string): string {
  const { sql, many } = valuesSql(entity, path, row);
  return `${many ? `unnest(${sql})` : sql} AS ${name}`;
}

function scored({ entity, filter }: Selection, scoring: Scoring, occurrences: Entity): Entity {
  const matching = mapConditions(filter, (condition) => {
    const [from, to] = scoring.paths.find(([start]) => condition.field.startsWith(start))!;
    const field = to + condition.field.slice(from.length);
    // What an occurrence does not hold narrows the documents alone.
    return resolvePath(occurrences, field)
      ? { ...condition, field }
      : { op: 'not', field: 'id', values: [] };
  });
  // No scoring has a list on both sides, so the two are never zipped.
  const scores = `(SELECT scored_id, count(DISTINCT counted) AS score FROM (
      SELECT ${unnested(occurrences, scoring.of, 'occurrence', 'scored_id')},
        ${unnested(occurrences, scoring.counts, 'occurrence', 'counted')}
      FROM ${selectedRows({ entity: occurrences, filter: matching })} occurrence) GROUP BY scored_id)`;
  const score: Field = { kind: 'integer', many: false, sql: (row) => `${row}.${SCORE}` };
  return {
    ...entity,
    rows: `(SELECT document.*, coalesce(scores.score, 0) AS ${SCORE} FROM ${entity.rows} document
      LEFT JOIN ${scores} scores ON scores.scored_id = ${entity.fields.get('id')!.sql('document')})`,
    fields: new Map([...entity.fields, [SCORE, score]]),
  };
}

/** A selection and its order: by `sort`, and then by the highest score. */
export function ranked(
  views: GdcViews,
  index: GdcIndex,
  [filters, caseFilters]: Filters,
  ranking: Ranking,
): Selection & { sort: Sort[] } {
  const selection = gdcSelection(views, index, filters, caseFilters);
  const sort = sortsOf(ranking).map((each) => ({ ...each, field: gdcPath(index, each.field) }));
  if (!ranking.score) return { ...selection, sort };
  const scoring = SCORINGS[index];
  if (scoring?.name !== gdcPath(index, ranking.score))
    throw badArgument(
      'score',
      scoring ? `The score of ${index} is "${scoring.name}".` : `There is no score for ${index}.`,
    );
  const occurrences = gdcSelection(views, 'ssm_occurrences', undefined, caseFilters).entity;
  return {
    ...selection,
    entity: scored(selection, scoring, occurrences),
    sort: [...sort, { field: SCORE, order: 'desc' }],
  };
}
