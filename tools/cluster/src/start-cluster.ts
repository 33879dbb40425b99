import { startSite } from '#apps/launcher';
import type { Site } from '#apps/launcher';
import type { Environment } from '#platform';
import { forkService } from './service-process.js';
import { startKafka } from './start-kafka.js';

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
    startService: async (name, settings) => {
      const service = forkService(name, { ...settings, ACCESSION_KAFKA_BROKERS: brokers });
      const stop = async (): Promise<void> => void (await service.signal('SIGTERM'));
      await service.answers('/readyz').catch(async (error: unknown) => {
        await stop();
        throw error;
      });
      return { stop };
    },
  });
}
