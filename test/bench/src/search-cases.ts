import { hash } from 'node:crypto';
import type { ApiClient } from '#apps/launcher';
import type { Dictionary } from '#dictionary';
import { caseName } from './graph-workload.js';
import { report } from './report.js';
import { choiceFor, compare, search } from './search-queries.js';
import type { Choice, Facets } from './search-queries.js';
import { commitUntilFound, speedUp } from './search.js';
import type { SiteProcess } from './site-process.js';

const SAMPLES_PER_CASE = 4;
const CASES_PER_COMMIT = 10_000;
const FIELDS = {
  case: ['primary_site', 'disease_type', 'index_date', 'lost_to_followup'],
  sample: ['sample_type', 'tissue_type', 'tumor_descriptor', 'preservation_method'],
};
const FREE_TEXTS = Array.from({ length: 12 }, (_, index) => `Synthetic ${index}`);

/** Facets of cases and of their samples, counted by case, under a filter on each. */
export async function measureCaseFacets(
  site: SiteProcess,
  api: ApiClient,
  samples: number,
): Promise<void> {
  const code = 'CASES';
  const { id: project } = await api.post<{ id: number }>('/api/v1/projects', {
    program: 'BENCH',
    code,
    dictionary: 'genomics',
  });
  const { types } = await api.get<Dictionary>(`/api/v1/projects/${project}/dictionary/content`);
  const valuesOf = (type: string, field: string): string[] =>
    types[type]!.properties[field]!.values?.map(String) ?? FREE_TEXTS;
  const record = (type: keyof typeof FIELDS, name: string, link: object): string => {
    const drawn = hash('md5', name, 'buffer');
    const values = FIELDS[type].map(
      (field, at) =>
        [field, valuesOf(type, field).at(drawn[at]! % valuesOf(type, field).length)] as const,
    );
    return JSON.stringify({
      type,
      properties: { submitter_id: name, ...link, ...Object.fromEntries(values) },
    });
  };
  for (let first = 0; first < samples / SAMPLES_PER_CASE; first += CASES_PER_COMMIT) {
    const names = Array.from(
      { length: Math.min(CASES_PER_COMMIT, samples / SAMPLES_PER_CASE - first) },
      (_, at) => caseName(first + at),
    );
    const lines = names.flatMap((name) => [
      record('case', name, { 'projects.code': code }),
      ...Array.from({ length: SAMPLES_PER_CASE }, (_, at) =>
        record('sample', `${name}-${at}`, { cases: name }),
      ),
    ]);
    await api.post(`/api/v1/projects/${project}/uploads`, Buffer.from(lines.join('\n')));
    // Each commit is indexed while the next is uploaded.
    if (first + CASES_PER_COMMIT < samples / SAMPLES_PER_CASE) await api.commit(project, 'update');
    else await commitUntilFound(api, project);
  }

  const postgres = await site.connect('staging');
  const live = `properties::jsonb AS record FROM record_versions WHERE project_id = ${project} AND type =`;
  await postgres.query(`
    CREATE TABLE base_case AS SELECT record_id AS id, ${live} 'case';
    CREATE TABLE base_sample AS SELECT (properties::json -> 'cases' -> 0 ->> 'id')::uuid AS case_id, ${live} 'sample';
    ALTER TABLE base_case ADD PRIMARY KEY (id);
    CREATE INDEX ON base_sample (case_id);
    SET work_mem = '256MB'`);
  await postgres.query('VACUUM ANALYZE');
  await postgres.query('CHECKPOINT');
  const baseline = async (choice: Choice): Promise<number> => {
    const values = [
      ...FIELDS.case.map((field) => `(c.record ->> '${field}')`),
      ...FIELDS.sample.map((field) => `(s.record ->> '${field}')`),
    ];
    const { rows } = await postgres.query<{ count: number }>(
      `SELECT ${values.join()}, count(DISTINCT id)::integer FROM base_case AS c JOIN base_sample AS s ON case_id = id
       WHERE c.record ->> 'index_date' = ANY ($1)
         AND id IN (SELECT case_id FROM base_sample WHERE record ->> 'tissue_type' = ANY ($2))
       GROUP BY GROUPING SETS (${values.join()}, ()) ORDER BY count DESC`,
      choice.map(([, kept]) => kept),
    );
    return rows[0]!.count;
  };
  const facets: Facets = {
    project,
    type: 'case',
    fields: [...FIELDS.case, ...FIELDS.sample.map((field) => `sample.${field}`)],
    filtered: [
      ['index_date', valuesOf('case', 'index_date')],
      ['sample.tissue_type', valuesOf('sample', 'tissue_type')],
    ],
  };
  const times = await compare(
    (round) => search(api, facets, round),
    (round) => baseline(choiceFor(facets, round)),
    7,
  );
  await postgres.end();
  report('8 facets by case, under 2 filters', speedUp(...times, 5));
}
