import type pg from 'pg';
import type { ApiClient } from '#apps/launcher';
import { SMALL_SAMPLES, copyFloor, newProject } from './measurements.js';
import { peakMemory } from './memory.js';
import { against, inMilliseconds, inSeconds, percentile, report, secondsSince } from './report.js';
import { choiceFor, compare, search } from './search-queries.js';
import type { Choice, Facets } from './search-queries.js';
import type { SiteProcess } from './site-process.js';
import { sampleCsv } from './table-workload.js';
import { floorRows, payload } from './workload.js';

const READERS = 16;
const SAMPLE_FIELDS = [
  'collection_name',
  'sex',
  'material_type',
  'storage_temperature',
  'preservation_type',
  'extraction_procedure',
  'sample_content',
  'sample_content_method',
];

export function speedUp(ours: number, baseline: number, target: number): string {
  const verdict = baseline / ours >= target ? 'met' : 'MISSED';
  return `${inMilliseconds(ours)}${(baseline / ours).toFixed(1)} x as fast as ${(baseline * 1000).toFixed(0)} ms (target ${target}: ${verdict})`;
}

/** Commits, and returns the seconds from then until a search reflects it. */
export async function commitUntilFound(api: ApiClient, project: number): Promise<number> {
  const commit = await api.commit(project, 'update');
  const start = performance.now();
  for (let minutes = 0; minutes < 10; minutes++) {
    try {
      await api.post('/api/v1/search', { project: String(project), commit, wait: 60, limit: 0 });
      return secondsSince(start);
    } catch (error) {
      if (!String(error).includes('commit_not_reached')) throw error;
    }
  }
  throw new Error(`Commit ${commit} did not become searchable`);
}

async function load(api: ApiClient, project: number, file: Buffer): Promise<number> {
  await api.post(`/api/v1/projects/${project}/uploads?type=sample`, file);
  const seconds = await commitUntilFound(api, project);
  await api.untilSearchable(project, 1);
  return seconds;
}

async function baseline(postgres: pg.Client, choice: Choice): Promise<number> {
  const values = SAMPLE_FIELDS.map((field) => `(record ->> '${field}')`);
  const { rows } = await postgres.query<{ count: number }>(
    `SELECT ${values.join()}, count(*)::integer FROM baseline
     WHERE ${choice.map(([field], index) => `record ->> '${field}' = ANY ($${index + 1})`).join(' AND ')}
     GROUP BY GROUPING SETS (${values.join()}, ()) ORDER BY count DESC`,
    choice.map(([, kept]) => kept),
  );
  return rows[0]!.count;
}

export async function measureSearch(
  site: SiteProcess,
  api: ApiClient,
  samples: number,
): Promise<void> {
  const [tenth, whole] = [sampleCsv(samples / 10), sampleCsv(samples)];
  const postgres = await site.connect('staging');
  const floor = await copyFloor(postgres, floorRows(samples));
  await load(api, await newProject(api), tenth);
  const memoryAtTenth = peakMemory(site.pid);
  const project = await newProject(api);
  const indexing = await load(api, project, whole);
  report(
    'First load, committed to searchable',
    inSeconds(indexing) + against(indexing / floor, `floor of ${floor.toFixed(1)} s`, 1),
  );

  await postgres.query(
    `CREATE TABLE baseline AS SELECT properties::jsonb AS record FROM record_versions WHERE project_id = ${project}`,
  );
  await postgres.query('VACUUM ANALYZE');
  await postgres.query('CHECKPOINT');
  const valuesOf = async (field: string): Promise<Choice[0]> => {
    const { rows } = await postgres.query<{ value: string }>(
      `SELECT DISTINCT record ->> '${field}' AS value FROM baseline ORDER BY 1`,
    );
    return [field, rows.map(({ value }) => value)];
  };
  const facets: Facets = {
    project,
    type: 'sample',
    fields: SAMPLE_FIELDS,
    filtered: [await valuesOf('sex'), await valuesOf('material_type')],
  };
  const times = await compare(
    (round) => search(api, facets, round),
    (round) => baseline(postgres, choiceFor(facets, round)),
  );
  await postgres.end();
  report('8 facets under 2 filters', speedUp(...times, 10));
  const memory = peakMemory(site.pid);

  const delays: number[] = [];
  for (let round = 0; round < 40; round++) {
    await api.post(`/submit/${project}`, payload(samples + round * SMALL_SAMPLES, SMALL_SAMPLES));
    delays.push(await commitUntilFound(api, project));
  }
  const slow = percentile(delays, 0.95);
  report(
    '100 more, committed to searchable, p95',
    `${inMilliseconds(slow)}(target 1000: ${slow <= 1 ? 'met' : 'MISSED'})`,
  );

  const replies = await readWhile(load(api, await newProject(api), tenth), (round) =>
    search(api, facets, round),
  );
  report(
    `${READERS} readers while a tenth as many load`,
    `${inMilliseconds(percentile(replies, 0.5))}p50, ${inMilliseconds(percentile(replies, 0.95))}p95, of ${replies.length}`,
  );
  const name = 'search' in memory ? 'search' : 'all services';
  report(
    `Peak MiB, ${name}`,
    `${memoryAtTenth[name]} at ${samples / 10}, ${memory[name]} with ${samples} more`,
  );
}

async function readWhile(
  work: Promise<unknown>,
  read: (round: number) => Promise<unknown>,
): Promise<number[]> {
  const times: number[] = [];
  let [isWorking, round] = [true, 0];
  const reader = async (): Promise<void> => {
    while (isWorking) {
      const start = performance.now();
      await read(round++);
      times.push(secondsSince(start));
    }
  };
  await Promise.all([
    work.finally(() => (isWorking = false)),
    ...Array.from({ length: READERS }, reader),
  ]);
  return times;
}
