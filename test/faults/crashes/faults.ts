import { setTimeout } from 'node:timers/promises';
import { STORES } from '#cluster';
import type { TestCluster } from '#cluster';
import { eventually } from '../../support/client.js';
import { HANG_SECONDS } from './patient-client.js';
import type { Random } from './random.js';
import { sql } from './watchers.js';

export interface Fault {
  name: string;
  /** Two faults that overlap never have the same. */
  target: string;
  /** Resolves once what was broken is back. */
  inject(cluster: TestCluster, random: Random): Promise<void>;
}

const SERVICES = ['gateway', 'auth', 'intake', 'validation', 'staging', 'search'];

const WRITING_A_COMMIT = `
  SELECT 1 FROM pg_locks WHERE relation = 'record_versions_bulk'::regclass AND mode = 'RowExclusiveLock'
    AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;

async function replace(replicas, victims, signal) {
  const codes = await Promise.all(victims.map((victim) => replicas.remove(victim, signal)));
  expect(codes).toEqual(victims.map(() => (signal === 'SIGTERM' ? 0 : null)));
  await Promise.all(victims.map(() => replicas.add()));
}

function signalOne(target, signal): Fault {
  return {
    name: `${signal} ${target}`,
    target,
    inject: ({ services }, random) =>
      replace(services[target], [random.pick(services[target].serving)], signal),
  };
}

/** Holds a commit after it has written its versions, so that the crash lands in the middle of it. */
async function midCommit(cluster, crash) {
  await sql(cluster, 'staging', async (postgres) => {
    await postgres.query('BEGIN; LOCK commits IN SHARE MODE');
    await eventually(
      async () => expect((await postgres.query(WRITING_A_COMMIT)).rowCount).toBeGreaterThan(0),
      HANG_SECONDS,
    );
    await crash(() => postgres.end());
  });
}

export const FAULTS: Fault[] = [
  ...SERVICES.map((service) => signalOne(service, 'SIGKILL')),
  signalOne('staging', 'SIGTERM'),
  ...STORES.map((store): Fault => ({
    name: `restart ${store}`,
    target: store,
    inject: (cluster, random) =>
      cluster.restart(store, random.pick(['kill', 'kill', 'stop']), () =>
        setTimeout(random.below(3000)),
      ),
  })),
  {
    name: 'SIGKILL staging mid-commit',
    target: 'staging',
    inject: (cluster) =>
      midCommit(cluster, (release) => {
        const { staging } = cluster.services;
        return Promise.all([replace(staging, [...staging.serving], 'SIGKILL'), release()]);
      }),
  },
  {
    name: 'add a worker, then SIGTERM one',
    target: 'validation',
    inject: async ({ services: { validation } }, random) => {
      await validation.add();
      await setTimeout(random.below(3000));
      expect(await validation.remove(random.pick(validation.serving), 'SIGTERM')).toBe(0);
    },
  },
];

/** Every kind once in a shuffled order, and then again. Two short runs from opposite ends cover all. */
export function schedule(count: number, random: Random, backwards: boolean) {
  const faults: Fault[] = [];
  while (faults.length < count) {
    const round = random.shuffled(FAULTS);
    faults.push(...(backwards ? round.reverse() : round));
  }
  return faults.slice(0, count);
}
