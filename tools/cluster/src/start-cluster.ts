import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { LauncherSettings, startSite } from '#apps/launcher';
import type { ServiceName, Site } from '#apps/launcher';
import { StartupError, loadSettings } from '#platform';
import type { Environment, Stoppable } from '#platform';
import { startKafka } from './start-kafka.js';

const LONGEST_START_MS = 180_000;

/** Kafka, Postgres and one process for each service, on a developer's machine. */
export function startCluster(env: Environment): Promise<Site> {
  let brokers = env.ACCESSION_KAFKA_BROKERS;
  return startSite(env, {
    startBroker: async (folder) => {
      if (brokers) return undefined;
      const kafka = await startKafka(folder.pathOf('kafka'));
      brokers = kafka.broker;
      return kafka;
    },
    startService: (name, settings) =>
      forkService(name, { ...settings, ACCESSION_KAFKA_BROKERS: brokers }),
  });
}

/** The child stops when its channel to us closes, so it cannot outlive us. */
async function forkService(name: ServiceName, env: Environment): Promise<Stoppable> {
  const child = fork(new URL(`../../../apps/${name}/src/main.js`, import.meta.url), {
    env,
    detached: true,
  });
  const exited = once(child, 'exit');
  const stop = async (): Promise<void> => {
    child.kill('SIGTERM');
    await exited;
  };
  const { url } = loadSettings(LauncherSettings, env);
  const deadline = Date.now() + LONGEST_START_MS;
  for (
    ;
    child.exitCode === null && !child.signalCode && Date.now() < deadline;
    await setTimeout(100)
  ) {
    const response = await fetch(`${url}/readyz`).catch(() => undefined);
    await response?.body?.cancel();
    if (response?.ok) return { stop };
  }
  await stop();
  throw new StartupError(`The ${name} service did not become ready.`);
}
