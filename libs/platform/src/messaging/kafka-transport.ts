import { ClientKafka, ServerKafka } from '@nestjs/microservices';
import type { KafkaContext } from '@nestjs/microservices';
import kafkajs from 'kafkajs';
import type { KafkaConfig } from 'kafkajs';
import { lastValueFrom } from 'rxjs';
import { ALL_CHANNELS, LANES } from '#contracts';
import type { Envelope } from '#contracts';
import type { ServiceSettings } from '../settings/settings.js';
import { stopIdleTimer } from './kafka-idle-timer.js';
import { Transport } from './transport.js';
import type { Subscription } from './transport.js';

const HEARTBEAT_MS = 2000;
const SESSION_TIMEOUT_MS = 15_000;
const PARTITIONS_AT_ONCE = 3;
const DOWN_STATES = ['crashed', 'stopped', 'disconnected'];

stopIdleTimer();

export class KafkaTransport extends Transport {
  readonly feeding = { batchSize: 200, senders: 1 };
  private readonly config: KafkaConfig;
  private readonly producer: ClientKafka;
  private readonly consumers = new Map<ServerKafka, string>();

  private constructor(
    private readonly service: string,
    brokers: string[],
  ) {
    super();
    this.config = {
      clientId: `accession-${service}`,
      brokers,
      logLevel: kafkajs.logLevel.WARN,
      retry: { retries: 8 },
    };
    this.producer = new ClientKafka({
      client: this.config,
      producerOnlyMode: true,
      producer: {
        allowAutoTopicCreation: false,
        createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
      },
    });
  }

  static async connect(service: string, settings: ServiceSettings): Promise<KafkaTransport> {
    const transport = new KafkaTransport(service, settings.kafkaBrokers);
    await transport.createMissingTopics(settings.kafkaPartitions);
    await transport.producer.connect();
    return transport;
  }

  async publish(envelopes: Envelope[]): Promise<void> {
    if (!envelopes[0]) return;
    const messages = envelopes.map(({ key, payload }) => ({ key, value: JSON.stringify(payload) }));
    await lastValueFrom(this.producer.emitBatch(envelopes[0].channel, { messages }), {
      defaultValue: undefined,
    });
  }

  /** A consumer fetches again only when its batch is done, so each lane has a group of its own. */
  async subscribe(subscriptions: Subscription[]): Promise<void> {
    await Promise.all(
      LANES.map(async (lane) => {
        const inLane = subscriptions.filter((subscription) => subscription.lane === lane);
        if (inLane.length > 0) await this.consume(`accession-${this.service}-${lane}`, inLane);
      }),
    );
  }

  isReady(): boolean {
    return [...this.consumers.values()].every((status) => !DOWN_STATES.includes(status));
  }

  async close(): Promise<void> {
    await Promise.all([...this.consumers.keys()].map((consumer) => consumer.close()));
  }

  async onApplicationShutdown(): Promise<void> {
    await this.producer.close();
  }

  private async consume(groupId: string, subscriptions: Subscription[]): Promise<void> {
    const consumer = new ServerKafka({
      client: this.config,
      postfixId: '',
      consumer: {
        groupId,
        sessionTimeout: SESSION_TIMEOUT_MS,
        heartbeatInterval: HEARTBEAT_MS,
        maxWaitTimeInMs: 1000,
        allowAutoTopicCreation: false,
      },
      producer: { createPartitioner: kafkajs.Partitioners.DefaultPartitioner },
      subscribe: { fromBeginning: true },
      run: { partitionsConsumedConcurrently: PARTITIONS_AT_ONCE },
    });
    for (const subscription of subscriptions) {
      const handler = (payload: unknown, context?: KafkaContext): Promise<void> =>
        withHeartbeats(context!, subscription.deliver(payload));
      consumer.addHandler(subscription.channel, handler, true);
    }
    consumer.status.subscribe((status: string) => this.consumers.set(consumer, status));
    await new Promise<void>((resolve, reject) => {
      void consumer.listen((error) =>
        error ? reject(new Error(`${groupId} could not start`, { cause: error })) : resolve(),
      );
    });
  }

  private async createMissingTopics(numPartitions: number): Promise<void> {
    const admin = new kafkajs.Kafka({ ...this.config, logLevel: kafkajs.logLevel.NOTHING }).admin();
    await admin.connect();
    try {
      const existing = await admin.listTopics();
      const topics = ALL_CHANNELS.filter((topic) => !existing.includes(topic)).map((topic) => ({
        topic,
        numPartitions,
      }));
      if (topics.length > 0)
        await admin.createTopics({ topics, waitForLeaders: false, timeout: 30_000 });
    } finally {
      await admin.disconnect();
    }
  }
}

/** kafkajs sends heartbeats only between messages, and a large commit outlasts the session. */
async function withHeartbeats(context: KafkaContext, work: Promise<void>): Promise<void> {
  const heartbeat = context.getHeartbeat();
  const timer = setInterval(() => void heartbeat().catch(() => undefined), HEARTBEAT_MS);
  await work.finally(() => clearInterval(timer));
}
