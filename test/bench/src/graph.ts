import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type pg from 'pg';
import type { ApiClient } from '#apps/launcher';
import {
  CASE,
  ENTITIES_PER_TRANSACTION,
  biospecimenTree,
  caseName,
  entityFloorRows,
  sequencedCase,
  transactions,
} from './graph-workload.js';
import type { Entity } from './graph-workload.js';
import { copyFloor } from './measurements.js';
import { peakMemory } from './memory.js';
import { against, inMilliseconds, inSeconds, percentile, report, secondsSince } from './report.js';
import type { SiteProcess } from './site-process.js';
import { floorRows } from './workload.js';

const PROGRAM = 'GRAPH';
const ROUNDS = 101;
const SDK_ROWS = 30;
const SETTLING_MS = 1000;

async function registerGdc(api: ApiClient): Promise<void> {
  const data = process.env.ACCESSION_CONFORMANCE_DIR;
  if (!data) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
  const folder = join(data, 'gdc/gdc-dictionary/schemas');
  const names = readdirSync(folder).filter((name) => name.endsWith('.yaml'));
  const files = Object.fromEntries(
    names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );
  await api.post('/api/v1/dictionaries', { name: 'gdc', version: '3.0.3', files });
}

async function newProject(api: ApiClient, code: string): Promise<string> {
  await api.post('/api/v1/projects', { program: PROGRAM, code, dictionary: 'gdc' });
  return code;
}

function expectCreated(reply: unknown, count: number): void {
  const { created_entity_count: created } = reply as { created_entity_count: number };
  if (created !== count) throw new Error(`A transaction created ${created} of ${count} entities`);
}

async function submit(
  api: ApiClient,
  code: string,
  bodies: Iterable<Entity[] | Buffer>,
): Promise<void> {
  for (const body of bodies)
    expectCreated(
      await api.post(`/v0/submission/${PROGRAM}/${code}`, body),
      ENTITIES_PER_TRANSACTION,
    );
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return secondsSince(start);
}

/** Median seconds of each job. They take turns, so that drift hits all. */
async function medians(...jobs: ((round: number) => Promise<unknown>)[]): Promise<number[]> {
  const times = jobs.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, job] of jobs.entries()) times[index]!.push(await timed(() => job(round)));
  return times.map((each) => percentile(each, 0.5));
}

async function measureLoad(api: ApiClient, postgres: pg.Client, total: number): Promise<void> {
  const batchesFor = (code: string): Entity[][] => [...transactions(total, code, sequencedCase)];
  const floors = async (): Promise<[number, number]> => [
    await copyFloor(postgres, floorRows(total)),
    await copyFloor(postgres, batchesFor('FLOOR').map(entityFloorRows)),
  ];
  const load = async (senders: number): Promise<number> => {
    const code = await newProject(api, `LOAD${senders}`);
    // The senders share one iterator, so each takes the next body when it has its reply.
    const bodies = batchesFor(code)
      .map((entities) => Buffer.from(JSON.stringify(entities)))
      .values();
    await postgres.query('CHECKPOINT');
    return timed(() =>
      Promise.all(Array.from({ length: senders }, () => submit(api, code, bodies))),
    );
  };
  const before = await floors();
  const loads = { 'one after another': await load(1), 'two at a time': await load(2) };
  const after = await floors();
  const [floor, ownFloor] = [Math.min(before[0], after[0]), Math.min(before[1], after[1])];
  report(`COPY floor, ${total} rows`, inMilliseconds(floor));
  report('  of these entities, which are smaller', inMilliseconds(ownFloor));
  for (const [how, seconds] of Object.entries(loads)) {
    report(`Linked entities, ${how}`, inSeconds(seconds) + against(seconds / floor, 'floor', 6));
    report(
      '',
      `${(total / seconds).toFixed(0).padStart(6)} /s  ${against(seconds / ownFloor, 'their own')}`,
    );
  }
}

async function bareInsert(postgres: pg.Client): Promise<number> {
  await setTimeout(SETTLING_MS);
  await postgres.query(
    'CREATE TABLE bare (project integer, key text, record jsonb, PRIMARY KEY (project, key))',
  );
  const rows = Array.from(
    { length: SDK_ROWS },
    (_, row) => `(1, $${2 * row + 1}, $${2 * row + 2})`,
  ).join();
  const [median] = await medians(async (round) => {
    const names = Array.from({ length: SDK_ROWS }, (_, row) => caseName(round * SDK_ROWS + row));
    await postgres.query('BEGIN');
    await postgres.query(
      `INSERT INTO bare VALUES ${rows}`,
      names.flatMap((name) => [name, { submitter_id: name, ...CASE }]),
    );
    await postgres.query('COMMIT');
  });
  await postgres.query('DROP TABLE bare');
  return median!;
}

/** As the Gen3 SDK sends them: TSV, one request straight after another. */
async function measureSmallPuts(
  api: ApiClient,
  postgres: pg.Client,
  full: string,
  cases: number,
): Promise<void> {
  const put = async (
    code: string,
    header: string[],
    row: (index: number) => string[],
    round: number,
    suffix = '',
  ): Promise<void> => {
    const rows = Array.from({ length: SDK_ROWS }, (_, offset) => row(round * SDK_ROWS + offset));
    const tsv = [header, ...rows].map((cells) => cells.join('\t')).join('\n');
    expectCreated(
      await api.putTable(`/api/v0/submission/${PROGRAM}/${code}${suffix}`, tsv),
      SDK_ROWS,
    );
  };
  const putCases = (code: string, round: number, suffix?: string): Promise<void> =>
    put(
      code,
      ['type', 'submitter_id', 'projects.code', ...Object.keys(CASE)],
      (index) => ['case', `NEW-${index}`, code, ...Object.values(CASE)],
      round,
      suffix,
    );

  const empty: string[] = [];
  for (let round = 0; round < ROUNDS; round++) empty.push(await newProject(api, `EMPTY${round}`));
  const bare = [await bareInsert(postgres)];
  // A dry run leaves a project empty, and as warm in every cache as the full one is.
  for (const code of empty) await putCases(code, 0, '/_dry_run');
  const [inEmpty, onTop] = (await medians(
    (round) => putCases(empty[round]!, 0),
    (round) => putCases(full, round),
  )) as [number, number];
  const analyteOf = (index: number): string =>
    biospecimenTree(full, (index * 7919) % cases)[3]!.submitter_id;
  const [deep] = await medians((round) =>
    put(
      full,
      ['type', 'submitter_id', 'analytes.submitter_id'],
      (index) => ['aliquot', `MORE-${index}`, analyteOf(index)],
      round,
    ),
  );
  const floor = Math.min(...bare, await bareInsert(postgres));
  report('Bare 30-row INSERT transaction', inMilliseconds(floor, 2));
  report('PUT of 30 cases, empty project', inMilliseconds(inEmpty, 1));
  report(
    '  on top of the full project',
    inMilliseconds(onTop, 1) + against(onTop / inEmpty, 'empty', 1.5),
  );
  report('', ' '.repeat(11) + against(onTop / floor, 'bare INSERT', 20));
  report(
    'PUT of 30 aliquots, four links below cases',
    inMilliseconds(deep!, 1) + against(deep! / floor, 'bare INSERT'),
  );
}

async function readTree(api: ApiClient, code: string): Promise<void> {
  const levels = ['samples', 'portions', 'analytes', 'aliquots'];
  const nested = levels.reduceRight((inner, level) => `id ${level}(first: 1) { ${inner} }`, 'id');
  const query = `{ case(project_id: "${PROGRAM}-${code}", first: 1) { ${nested} } }`;
  const reply = JSON.stringify(await api.post('/v0/submission/graphql', { query }));
  if (!reply.includes('"aliquots":[{"id"')) throw new Error(`The tree is not whole: ${reply}`);
}

async function treeSeconds(api: ApiClient, code: string): Promise<number> {
  await setTimeout(SETTLING_MS);
  // The first pass warms up. Its pause keeps the second under the gateway's rate limit.
  await medians(() => readTree(api, code));
  await setTimeout(SETTLING_MS);
  return (await medians(() => readTree(api, code)))[0]!;
}

/** The GDC and Gen3 API, under the real GDC 3.0.3 dictionary. */
export async function measureGraph(
  site: SiteProcess,
  api: ApiClient,
  records: number,
): Promise<void> {
  const postgres = await site.connect('staging');
  await registerGdc(api);
  const full = await newProject(api, 'FULL');
  const trees = transactions(records, full, biospecimenTree);
  await submit(api, full, [trees.next().value as Entity[]]);
  const smallTree = await treeSeconds(api, full);
  await measureLoad(api, postgres, Math.max(ENTITIES_PER_TRANSACTION, records / 10));

  const filling = await timed(() => submit(api, full, trees));
  report(`Filling a project to ${records} records`, inSeconds(filling));
  await postgres.query('CHECKPOINT');
  const largeTree = await treeSeconds(api, full);
  report(`Biospecimen tree at ${ENTITIES_PER_TRANSACTION} records`, inMilliseconds(smallTree, 1));
  report(
    `  at ${records}`,
    inMilliseconds(largeTree, 1) + against(largeTree / smallTree, 'that', 2),
  );
  await measureSmallPuts(api, postgres, full, records / biospecimenTree(full, 0).length);
  await postgres.end();
  report(
    'Peak MiB',
    Object.entries(peakMemory(site.pid))
      .map((peak) => peak.join(' '))
      .join(', '),
  );
}
