import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { INNER_SERVICES, PostgresServer, freePort, startSite } from '#apps/launcher';
import type { ServiceName, Site } from '#apps/launcher';
import type { Environment, Stoppable } from '#platform';
import { startKafkaOnJvm } from './kafka-on-jvm.js';
import { ReplicaSet } from './replica-set.js';
import { brokerSettings } from './start-kafka.js';
import { s3Settings, startS3 } from './start-s3.js';

export const STORES = ['kafka', 'postgres', 's3'] as const;
export type Store = (typeof STORES)[number];

type Server = Stoppable & { kill(): Promise<void> };

/** A site on Kafka and S3 in a temporary folder, whose every part can be crashed and scaled. */
export class TestCluster {
  readonly services = {} as Record<ServiceName, ReplicaSet>;
  site!: Site;
  private readonly folder = mkdtempSync(join(tmpdir(), 'accession-cluster-'));
  private readonly log = openSync(join(this.folder, 'services.log'), 'a');
  private readonly stores: Partial<Record<Store, Server>> = {};
  private starters!: Record<Store, () => Promise<Server>>;

  static async start(replicas: number, settings: Environment = {}): Promise<TestCluster> {
    const cluster = new TestCluster();
    await cluster.startAll(replicas, settings).catch(async (error: unknown) => {
      console.error(cluster.output());
      await cluster.stop();
      throw error;
    });
    return cluster;
  }

  /** All that the services have logged. */
  output(): string {
    return readFileSync(join(this.folder, 'services.log'), 'utf8');
  }

  /** It comes back at the same address, with what it had stored. */
  async restart(store: Store, how: 'stop' | 'kill', whileDown: () => Promise<void>): Promise<void> {
    await this.stores[store]![how]();
    await whileDown();
    this.stores[store] = await this.starters[store]();
  }

  async stop(): Promise<void> {
    await Promise.all(Object.values(this.services).map((replicas) => replicas.stop()));
    await Promise.all(Object.values(this.stores).map((store) => store.stop()));
    closeSync(this.log);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private async startAll(replicas: number, settings: Environment): Promise<void> {
    const [kafkaPort, controllerPort] = [await freePort(), await freePort()];
    const broker = brokerSettings(kafkaPort, controllerPort, '127.0.0.1');
    const startKafka = (): Promise<Server> => startKafkaOnJvm(join(this.folder, 'kafka'), broker);
    const s3 = (this.stores.s3 = await startS3(join(this.folder, 's3')));
    this.stores.kafka = await startKafka();
    const env = {
      ACCESSION_DATA_DIR: this.folder,
      ACCESSION_PORT: String(await freePort()),
      ACCESSION_DEMO: 'false',
      ACCESSION_KAFKA_BROKERS: `127.0.0.1:${kafkaPort}`,
      ...s3Settings(s3, 'objects'),
      ...settings,
    };
    // The services start all at once below, as they do on a real cluster.
    this.site = await startSite(env, {
      startService: (name, own) => {
        this.services[name] = new ReplicaSet(name, own, this.log);
        return Promise.resolve(this.services[name]);
      },
    });
    const { postgres, folder, state, environments } = this.site;
    const port = Number(new URL(environments.auth.ACCESSION_DATABASE_URL!).port);
    this.stores.postgres = postgres;
    this.starters = {
      kafka: startKafka,
      s3: () => startS3(join(this.folder, 's3'), s3),
      postgres: () =>
        PostgresServer.start(folder.pathOf('postgres'), state.postgres_password, port),
    };
    const names = [...INNER_SERVICES, 'gateway'] as const;
    await Promise.all(names.map((name) => this.services[name].start(replicas)));
  }
}
