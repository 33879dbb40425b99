import kafkajs from 'kafkajs';
import type { Admin, KafkaConfig } from 'kafkajs';
import { ALL_CHANNELS } from '#contracts';
import { Outage, waitOutOutage } from '../../outage.js';
import { StartupError } from '../../settings/load-settings.js';
import type { KafkaSettings } from '../../settings/store-settings.js';
import type { Lag } from '../transport.js';
import { kafkaConfig } from './kafka-config.js';

/** Our topics, as a whole. */
export class KafkaTopics {
  private readonly config: KafkaConfig;
  private admin?: Promise<Admin>;

  constructor(
    name: string,
    private readonly settings: KafkaSettings,
  ) {
    this.config = kafkaConfig(name, settings);
  }

  /** Creates those that are missing, or leaves that to an operator. */
  async require(): Promise<void> {
    const { kafkaCreateTopics, kafkaPartitions: numPartitions } = this.settings;
    const missing = await this.use(async (admin) => {
      const existing = await admin.listTopics();
      const wanted = ALL_CHANNELS.filter((topic) => !existing.includes(topic));
      if (wanted.length === 0 || !kafkaCreateTopics) return wanted;
      const topics = wanted.map((topic) => ({ topic, numPartitions }));
      await admin.createTopics({ topics, waitForLeaders: false, timeout: 30_000 });
      return [];
    });
    if (missing.length > 0) throw new Outage(`Kafka lacks the topics ${missing.join(', ')}`);
  }

  lag(group: string, topics: string[]): Promise<Lag[]> {
    return this.use(async (admin) => {
      const lags: Lag[] = [];
      for (const { topic, partitions } of await admin.fetchOffsets({ groupId: group, topics })) {
        let messages = 0;
        for (const { partition, low, high } of await admin.fetchTopicOffsets(topic)) {
          const committed = partitions.find((each) => each.partition === partition)?.offset ?? 0;
          messages += Number(high) - Math.max(Number(low), Number(committed));
        }
        lags.push({ group, topic, messages });
      }
      return lags;
    });
  }

  /** For a restore: messages of the time after the backup must not reach the restored databases. */
  empty(): Promise<void> {
    return waitOutOutage(() => this.emptyNow());
  }

  async close(): Promise<void> {
    const { admin } = this;
    this.admin = undefined;
    await admin?.then((each) => each.disconnect()).catch(() => undefined);
  }

  private async emptyNow(): Promise<void> {
    const active = await this.use(async (admin) => {
      const ids = (await admin.listGroups()).groups.map(({ groupId }) => groupId);
      const { groups } = await admin.describeGroups(
        ids.filter((id) => id.startsWith('accession-')),
      );
      return groups.filter(({ members }) => members.length > 0).map(({ groupId }) => groupId);
    });
    if (active.length > 0)
      throw new StartupError(
        `These groups still consume: ${active.join(', ')}. Stop every service.`,
      );
    await this.use(async (admin) => {
      const existing = await admin.listTopics();
      for (const topic of ALL_CHANNELS.filter((each) => existing.includes(each))) {
        const ends = await admin.fetchTopicOffsets(topic);
        const partitions = ends.map(({ partition, high }) => ({ partition, offset: high }));
        await admin.deleteTopicRecords({ topic, partitions });
      }
    });
  }

  private async use<Result>(work: (admin: Admin) => Promise<Result>): Promise<Result> {
    try {
      return await work(await (this.admin ??= this.connect()));
    } catch (error) {
      await this.close();
      if ((error as Error).name === 'KafkaJSSASLAuthenticationError')
        throw new StartupError('Kafka refuses the user name, password or SASL mechanism.');
      throw new Outage('Kafka cannot be used', error);
    }
  }

  private async connect(): Promise<Admin> {
    const admin = new kafkajs.Kafka(this.config).admin();
    await admin.connect();
    return admin;
  }
}
