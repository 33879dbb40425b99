import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { ApiClient } from '#apps/launcher';
import { percentile, secondsSince } from './report.js';
import { payload } from './workload.js';

const SMALL_ROUNDS = 21;
export const SMALL_SAMPLES = 100;

export interface Load {
  sentSeconds: number;
  committedSeconds: number;
  searchableSeconds: number;
  commit: { number: number; created: number; updated: number; deleted: number; unchanged: number };
}

export async function newProject(api: ApiClient): Promise<number> {
  const code = crypto.randomUUID();
  return (
    await api.post<{ id: number }>('/api/v1/projects', {
      program: 'BENCH',
      code,
      dictionary: 'biobank',
    })
  ).id;
}

export async function copyFloor(postgres: pg.Client, rows: Buffer[]): Promise<number> {
  await postgres.query(
    'CREATE TABLE floor (project integer, key text, record jsonb, PRIMARY KEY (project, key))',
  );
  await postgres.query('CHECKPOINT');
  const start = performance.now();
  await pipeline(Readable.from(rows), postgres.query(copyStreams.from('COPY floor FROM STDIN')));
  const seconds = secondsSince(start);
  await postgres.query('DROP TABLE floor');
  return seconds;
}

/** One submission after another through the Directory API, as a nightly job sends them. */
export async function load(
  api: ApiClient,
  project: number,
  bodies: Buffer[],
  mode: 'update' | 'replace',
): Promise<Load> {
  const start = performance.now();
  for (const body of bodies) await api.post(`/submit/${project}`, body);
  const sentSeconds = secondsSince(start);
  const number = await api.commit(project, mode);
  const committedSeconds = secondsSince(start);
  await api.untilSearchable(project, number);
  const searchableSeconds = secondsSince(start);
  return {
    sentSeconds,
    committedSeconds,
    searchableSeconds,
    commit: await api.get(`/api/v1/projects/${project}/commits/${number}`),
  };
}

/** Median seconds from submit to searchable. The two cases take turns, so that drift hits both. */
export async function smallLoads(
  api: ApiClient,
  fullProject: number,
  firstFreeSample: number,
): Promise<{ empty: number; onTop: number }> {
  const times = { empty: [] as number[], onTop: [] as number[] };
  for (let round = 0; round < SMALL_ROUNDS; round++) {
    const body = payload(firstFreeSample + round * SMALL_SAMPLES, SMALL_SAMPLES);
    for (const [name, project] of [
      ['empty', await newProject(api)],
      ['onTop', fullProject],
    ] as const) {
      const { searchableSeconds, commit } = await load(api, project, [body], 'update');
      if (commit.created !== SMALL_SAMPLES)
        throw new Error(`A small load created ${commit.created} records`);
      times[name].push(searchableSeconds);
    }
  }
  return { empty: percentile(times.empty, 0.5), onTop: percentile(times.onTop, 0.5) };
}
