import { setTimeout } from 'node:timers/promises';
import type { ApiClient } from '#apps/launcher';
import { SMALL_SAMPLES, load, newProject } from './measurements.js';
import { processorSeconds, reportedCost } from './processor-time.js';
import { against, inMilliseconds, percentile, report, secondsSince } from './report.js';
import { payload } from './workload.js';

const AT_ONCE = 8;
const ROUNDS = 15;
const IDLE_SECONDS = 20;

async function median(work: () => Promise<number>): Promise<number> {
  const times: number[] = [];
  while (times.length < ROUNDS) times.push(await work());
  return percentile(times, 0.5);
}

/** What a tenant costs, apart from its records. */
export async function measureManyTenants(api: ApiClient, tenants: number): Promise<void> {
  const body = payload(0, SMALL_SAMPLES);
  const addTenant = async (): Promise<number> =>
    (await load(api, await newProject(api), [body], 'update')).searchableSeconds;
  const search = async (): Promise<number> => {
    const start = performance.now();
    await api.get('/api/v1/collections?material_type=DNA&limit=20');
    return secondsSince(start);
  };
  const few = { load: await median(addTenant), search: await median(search) };

  const [start, cost] = [performance.now(), processorSeconds()];
  let left = tenants;
  await Promise.all(
    Array.from({ length: AT_ONCE }, async () => {
      while (left-- > 0) await addTenant();
    }),
  );
  report(
    `${tenants} tenants, each with one small commit`,
    `${(tenants / secondsSince(start)).toFixed(1)} a second`,
  );
  report('  processor ms for each', reportedCost(cost, tenants, 1000));

  const many = { load: await median(addTenant), search: await median(search) };
  for (const [what, kind] of [
    ['100 samples to searchable', 'load'],
    ['a public search', 'search'],
  ] as const)
    report(
      `  then ${what}`,
      inMilliseconds(many[kind]) + against(many[kind] / few[kind], 'before'),
    );
  const idle = processorSeconds();
  await setTimeout(IDLE_SECONDS * 1000);
  report('  then idle, % of a core', reportedCost(idle, IDLE_SECONDS, 100));
}
