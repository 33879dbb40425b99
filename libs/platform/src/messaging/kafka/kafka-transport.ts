import { ClientKafka } from '@nestjs/microservices';
import kafkajs from 'kafkajs';
import type { KafkaConfig } from 'kafkajs';
import { lastValueFrom } from 'rxjs';
import { LANES } from '#contracts';
import type { Envelope } from '#contracts';
import { Outage, waitOutOutage } from '../../outage.js';
import type { KafkaSettings } from '../../settings/store-settings.js';
import { Transport } from '../transport.js';
import type { Lag, Subscription } from '../transport.js';
import { GroupConsumer, TRACE_HEADER } from './group-consumer.js';
import { kafkaConfig } from './kafka-config.js';
import { KafkaTopics } from './kafka-topics.js';

export class KafkaTransport extends Transport {
  readonly feeding = { batchSize: 200, senders: 1 };
  private readonly config: KafkaConfig;
  private readonly topics: KafkaTopics;
  private readonly producer: ClientKafka;
  private readonly consumers: GroupConsumer[] = [];

  private constructor(
    private readonly service: string,
    settings: KafkaSettings,
  ) {
    super();
    this.config = kafkaConfig(service, settings);
    this.topics = new KafkaTopics(service, settings);
    this.producer = new ClientKafka({
      client: this.config,
      producerOnlyMode: true,
      producer: {
        allowAutoTopicCreation: false,
        createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      },
    });
  }

  static async connect(service: string, settings: KafkaSettings): Promise<KafkaTransport> {
    const transport = new KafkaTransport(service, settings);
    await waitOutOutage(async () => {
      await transport.topics.require();
      await transport.producer.connect().catch(asOutage);
    });
    return transport;
  }

  async publish(envelopes: Envelope[]): Promise<void> {
    if (!envelopes[0]) return;
    const messages = envelopes.map(({ key, payload, trace }) => ({
      key,
      value: JSON.stringify(payload),
      headers: trace ? { [TRACE_HEADER]: trace } : {},
    }));
    await lastValueFrom(this.producer.emitBatch(envelopes[0].channel, { messages }), {
      defaultValue: undefined,
    }).catch(asOutage);
  }

  /** A consumer fetches again only when its batch is done, so each lane has a group of its own. */
  async subscribe(subscriptions: Subscription[]): Promise<void> {
    for (const lane of LANES) {
      const inLane = subscriptions.filter((subscription) => subscription.lane === lane);
      const group = `accession-${this.service}-${lane}`;
      if (inLane.length > 0) this.consumers.push(new GroupConsumer(group, inLane, this.config));
    }
    await Promise.all(this.consumers.map((consumer) => consumer.start()));
  }

  isReady(): boolean {
    return this.consumers.every(({ joined }) => joined);
  }

  async lag(): Promise<Lag[]> {
    const lags = this.consumers.map(({ group, subscriptions }) =>
      this.topics.lag(
        group,
        subscriptions.map(({ channel }) => channel),
      ),
    );
    return (await Promise.all(lags)).flat();
  }

  async close(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.close()));
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.producer.close(), this.topics.close()]);
  }
}

function asOutage(error: unknown): never {
  throw new Outage('Kafka cannot be used', error);
}
