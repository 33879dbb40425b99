import { randomUUID } from 'node:crypto';
import { Inject, Injectable, Logger } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { SpanKind } from '@opentelemetry/api';
import { channelsOf, envelope, topics } from '#contracts';
import type { DeadLetter, Topic } from '#contracts';
import { Lifetime } from '../lifetime.js';
import { describeError, framesOf } from '../logging.js';
import { Outage } from '../outage.js';
import { ServiceSettings } from '../settings/settings.js';
import { Metrics } from '../telemetry/metrics.js';
import { currentTrace, inScope } from '../telemetry/scope.js';
import { Tracing } from '../telemetry/tracing.js';
import { messageAttributes, retryPause } from './delivery-rules.js';
import { Transport } from './transport.js';
import type { Delivery, Subscription } from './transport.js';

export const SERVICE_NAME = Symbol('service name');

type Handler<Message> = (message: Message) => Promise<unknown> | void;

/** Checks, retries and dead-letters messages the same way on every transport. */
@Injectable()
export class Consumers implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(Consumers.name);
  private readonly subscriptions: Subscription[] = [];
  private readonly deadLetterHandlers: Handler<DeadLetter>[] = [];
  private readonly observe: ReturnType<Metrics['durations']>;

  constructor(
    @Inject(SERVICE_NAME) private readonly service: string,
    private readonly transport: Transport,
    private readonly lifetime: Lifetime,
    private readonly settings: ServiceSettings,
    private readonly tracing: Tracing,
    metrics: Metrics,
  ) {
    this.observe = metrics.durations(
      'accession_message_duration_seconds',
      'Time of one attempt at a message.',
      ['topic', 'outcome'],
    );
    metrics.gauge(
      'accession_consumer_lag_messages',
      'Messages in Kafka that the group has not finished.',
      async () =>
        (await transport.lag()).map(({ messages, ...of }) => ({ ...of, value: messages })),
      ['group', 'topic'],
    );
  }

  /** Call before the service has started. `handler` must bear seeing a message twice. */
  on<Message>(topic: Topic<Message>, handler: Handler<Message>): void {
    for (const { channel, lane } of channelsOf(topic)) {
      const deliver = ({ payload, trace }: Delivery): Promise<void> => {
        const attributes = messageAttributes(channel, payload);
        const span = { kind: SpanKind.CONSUMER, parent: trace ?? null, attributes };
        const timed = (message: Message): Promise<void> => this.timed(channel, handler, message);
        const work = (): Promise<void> => this.deliver(topic, payload, timed);
        return this.lifetime.track(
          inScope({}, () => this.tracing.within(`process ${channel}`, span, work)),
        );
      };
      this.subscriptions.push({ channel, lane, deliver });
    }
  }

  /** Hears of each message of `topic` that its consumer gave up on, to make the failure visible. */
  onDeadLetter<Message>(topic: Topic<Message>, handler: Handler<Message>): void {
    this.onEveryDeadLetter(async (letter) => {
      const message = letter.topic === topic.name && topic.schema.safeParse(letter.payload).data;
      if (message) await handler(message);
    });
  }

  onEveryDeadLetter(handler: Handler<DeadLetter>): void {
    if (this.deadLetterHandlers.push(handler) > 1) return;
    this.on(topics.deadLetters, async (letter) => {
      for (const each of this.deadLetterHandlers) await each(letter);
    });
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.transport.subscribe(this.subscriptions);
  }

  onModuleDestroy(): void {
    // Not awaited here: closing waits for handlers, which end once the lifetime has.
    void this.lifetime.track(this.transport.close()).catch(() => undefined);
  }

  private async timed<Message>(
    topic: string,
    handler: Handler<Message>,
    message: Message,
  ): Promise<void> {
    const start = performance.now();
    let outcome = 'failed';
    try {
      await handler(message);
      outcome = 'done';
    } finally {
      this.observe((performance.now() - start) / 1000, { topic, outcome });
    }
  }

  private async deliver<Message>(
    topic: Topic<Message>,
    payload: unknown,
    handler: Handler<Message>,
  ): Promise<void> {
    const message = topic.schema.safeParse(payload);
    if (!message.success) return this.giveUp(topic, payload, 'The message does not fit its schema');

    const failures = { faults: 0, outages: 0, seconds: 0 };
    for (const start = Date.now(); ;) {
      try {
        await handler(message.data);
        return;
      } catch (error) {
        // Handed back for whoever runs next.
        if (this.lifetime.stopping.aborted || !this.transport.isReady()) throw error;
        const isOutage = error instanceof Outage;
        const attempt = ++failures[isOutage ? 'outages' : 'faults'];
        failures.seconds = (Date.now() - start) / 1000;
        this.logger.warn(
          `Attempt ${attempt} on ${topic.name} failed: ${describeError(error)}${isOutage ? '' : `\n${framesOf(error)}`}`,
        );
        const pause = retryPause(failures, isOutage, this.settings);
        // A dead letter has nowhere further to go, so it stays where it is.
        if (pause === undefined && topic.name === topics.deadLetters.name) throw error;
        if (pause === undefined) return this.giveUp(topic, payload, describeError(error));
        await this.lifetime.pause(pause);
      }
    }
  }

  private async giveUp(topic: Topic, payload: unknown, error: string): Promise<void> {
    this.logger.error(`Gave up on a message of ${topic.name}: ${error}`);
    if (topic.name === topics.deadLetters.name) return;
    const letter = {
      id: randomUUID(),
      topic: topic.name,
      consumer: this.service,
      payload: payload ?? null,
      error,
    };
    await this.transport.publish([envelope(topics.deadLetters, letter, currentTrace())]);
  }
}
