import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import { ApiClient } from '#apps/launcher';
import { TestCluster } from '#cluster';
import { ObjectStoreSettings, loadSettings, openObjectStore } from '#platform';
import { measureManyTenants } from './many-tenants.js';
import { newProject } from './measurements.js';
import { processorSeconds, reportedCost } from './processor-time.js';
import { against, inSeconds, report, secondsSince } from './report.js';
import { peakMemory } from './memory.js';
import { payloads } from './workload.js';

const LONGEST_DRAIN_SECONDS = 1200;
const DATABASE_BYTES = 'SELECT pg_database_size(current_database())';
const WAL_BYTES = `SELECT pg_current_wal_lsn() - '0/0'`;

async function readNumber(
  { site }: TestCluster,
  service: 'intake' | 'staging',
  query: string,
): Promise<number> {
  const postgres = new pg.Client({
    connectionString: site.environments[service].ACCESSION_DATABASE_URL,
    options: '-c accession.project=*',
  });
  await postgres.connect();
  const { rows } = await postgres.query<object>(query).finally(() => postgres.end());
  return Number(Object.values(rows[0]!)[0]);
}

/** Records a second, with the backlog all there beforehand and the workers' start left out. */
async function drainRate(cluster: TestCluster, workers: number, total: number): Promise<number> {
  const backlog = (): Promise<number> =>
    readNumber(cluster, 'intake', 'SELECT sum(operations - processed) FROM submissions');
  const start = performance.now();
  const whenDownTo = async (share: number): Promise<{ left: number; at: number }> => {
    for (; secondsSince(start) < LONGEST_DRAIN_SECONDS; await setTimeout(500)) {
      const left = await backlog();
      if (left <= share * total) return { left, at: secondsSince(start) };
    }
    throw new Error('The backlog did not drain');
  };
  await Promise.all(Array.from({ length: workers }, () => cluster.services.validation.add()));
  const [from, to] = [await whenDownTo(0.8), await whenDownTo(0.1), await whenDownTo(0)];
  return (from.left - to.left) / (to.at - from.at);
}

async function fillBacklog(
  cluster: TestCluster,
  api: ApiClient,
  bodies: Buffer[],
): Promise<number> {
  const { validation } = cluster.services;
  for (const worker of [...validation.serving]) await validation.remove(worker, 'SIGTERM');
  const project = await newProject(api);
  for (const body of bodies) await api.post(`/submit/${project}`, body);
  return project;
}

async function stagedBytes({ site }: TestCluster): Promise<number> {
  const store = await openObjectStore(loadSettings(ObjectStoreSettings, site.environments.intake));
  let bytes = 0;
  for await (const { key } of store.list('')) bytes += (await store.get(key)).length;
  return bytes;
}

async function measureWorkers(
  cluster: TestCluster,
  api: ApiClient,
  samples: number,
): Promise<void> {
  const bodies = payloads(samples);
  const sizes = (): Promise<number[]> =>
    Promise.all([
      readNumber(cluster, 'staging', DATABASE_BYTES),
      Promise.resolve(peakMemory(process.pid).search! * 2 ** 20),
      readNumber(cluster, 'staging', WAL_BYTES),
    ]);
  const sizesBefore = await sizes();
  // The worker is about to be replaced by a new one.
  const before = { ...processorSeconds(), validation: 0 };
  const project = await fillBacklog(cluster, api, bodies);
  const one = await drainRate(cluster, 1, samples);
  const checking = reportedCost(before, samples, 1e6);
  const staged = await stagedBytes(cluster);

  const costs: string[] = [];
  for (const [stage, work] of [
    ['commit', (): Promise<unknown> => api.commit(project, 'update')],
    ['index', (): Promise<unknown> => api.untilSearchable(project, 1)],
  ] as const) {
    const [start, cost] = [performance.now(), processorSeconds()];
    await work();
    costs.push(`${stage}: ${inSeconds(secondsSince(start))}${reportedCost(cost, samples, 1e6)}`);
  }
  const [ledger, index, wal] = (await sizes()).map((bytes, at) =>
    Math.round((bytes - sizesBefore[at]!) / samples),
  );
  const second = await fillBacklog(cluster, api, bodies);
  const two = await drainRate(cluster, 2, samples);
  await api.post(`/api/v1/projects/${second}/reject?wait=60`, {});

  report('Validation with 1 worker', `${one.toFixed(0)} records/s`);
  report(
    'Validation with 2 workers',
    `${two.toFixed(0)} records/s  ${against(two / one, '1 worker')}`,
  );
  report('Processor microseconds a record', '');
  for (const line of [`receive and check: ${checking}`, ...costs]) report('', line);
  report(
    'Bytes a record',
    `ledger ${ledger}, search's peak memory ${index}, write-ahead log ${wal}, staged ${Math.round(staged / samples)}`,
  );
}

/** On Kafka and S3. */
export async function measureScaling(samples: number): Promise<void> {
  const cluster = await TestCluster.start(1, {
    ACCESSION_MAX_PROJECT_BACKLOG: String(samples),
    ACCESSION_MAX_BACKLOG: String(2 * samples),
    // One client stands for all tenants.
    ACCESSION_REQUESTS_PER_SECOND: '100000',
  });
  try {
    const api = await ApiClient.signIn(cluster.site.admin);
    await measureWorkers(cluster, api, samples);
    const { validation } = cluster.services;
    await validation.remove(validation.serving[0]!, 'SIGTERM');
    await measureManyTenants(api, Math.ceil(samples / 1000));
  } finally {
    await cluster.stop();
  }
}
