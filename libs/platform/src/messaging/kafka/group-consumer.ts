import { setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { ServerKafka } from '@nestjs/microservices';
import type { KafkaContext } from '@nestjs/microservices';
import kafkajs from 'kafkajs';
import type { KafkaConfig, LogEntry } from 'kafkajs';
import { describeError } from '../../logging.js';
import type { Subscription } from '../transport.js';
import { RETRY, logAsDetail } from './kafka-config.js';

export const TRACE_HEADER = 'traceparent';

const HEARTBEAT_MS = 1000;
// How long the partitions of a killed worker stay unread.
const SESSION_TIMEOUT_MS = 10_000;
const PARTITIONS_AT_ONCE = 3;
const REJOIN_MS = 1000;

/** One member of a consumer group. kafkajs stops for good on some faults, so each brings a new one. */
export class GroupConsumer {
  private readonly logger = new Logger('Kafka');
  private closed = false;
  private server?: ServerKafka;
  private lastCrash = '';
  joined = false;

  constructor(
    readonly group: string,
    readonly subscriptions: Subscription[],
    private readonly config: KafkaConfig,
  ) {}

  /** Resolves after the first try, whether or not that joined the group. */
  start(): Promise<void> {
    return new Promise((tried) => void this.keepConsuming(tried));
  }

  /** Waits for the messages in hand, commits their offsets, and leaves the rest to the group. */
  async close(): Promise<void> {
    this.closed = true;
    await this.server?.close();
  }

  private async keepConsuming(tried: () => void): Promise<void> {
    while (!this.closed) {
      const server = (this.server = this.createServer());
      let up = true;
      const down = new Promise<void>((resolve) =>
        server.status.subscribe((status: string) => {
          if (status !== 'crashed') return;
          this.joined = up = false;
          resolve();
        }),
      );
      const refused = await new Promise((resolve) => void server.listen(resolve));
      this.joined = up && !refused;
      tried();
      if (this.joined) await down;
      if (this.closed) return;
      this.logger.warn(
        `${this.group} will rejoin: ${refused ? describeError(refused) : this.lastCrash}`,
      );
      await server.close().catch(() => undefined);
      await setTimeout(REJOIN_MS);
    }
  }

  private createServer(): ServerKafka {
    // The library's log is the only place where it says why it stopped.
    const log = (entry: LogEntry): void => {
      if (entry.log.message.startsWith('Crash:')) this.lastCrash = entry.log.message;
      logAsDetail(entry);
    };
    const server = new ServerKafka({
      client: { ...this.config, logCreator: () => log },
      postfixId: '',
      consumer: {
        groupId: this.group,
        sessionTimeout: SESSION_TIMEOUT_MS,
        heartbeatInterval: HEARTBEAT_MS,
        maxWaitTimeInMs: 1000,
        allowAutoTopicCreation: false,
        retry: { ...RETRY, restartOnFailure: () => Promise.resolve(false) },
      },
      producer: { createPartitioner: kafkajs.Partitioners.DefaultPartitioner },
      subscribe: { fromBeginning: true },
      // Offsets are committed within a batch too, since autoscalers read the lag from them.
      run: { partitionsConsumedConcurrently: PARTITIONS_AT_ONCE, autoCommitInterval: 1000 },
    });
    for (const subscription of this.subscriptions) {
      const handler = (payload: unknown, context?: KafkaContext): Promise<void> => {
        const trace = context!.getMessage().headers?.[TRACE_HEADER]?.toString();
        return withHeartbeats(context!, subscription.deliver({ payload, trace }));
      };
      server.addHandler(subscription.channel, handler, true);
    }
    return server;
  }
}

/** kafkajs sends heartbeats only between messages, and a large commit outlasts the session. */
async function withHeartbeats(context: KafkaContext, work: Promise<void>): Promise<void> {
  const heartbeat = context.getHeartbeat();
  const timer = setInterval(() => void heartbeat().catch(() => undefined), HEARTBEAT_MS);
  await work.finally(() => clearInterval(timer));
}
