import { Inject, Injectable, Logger } from '@nestjs/common';
import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { channelsOf, envelope, topics } from '#contracts';
import type { DeadLetter, Topic } from '#contracts';
import { Lifetime } from '../lifetime.js';
import { describeError, framesOf } from '../logging.js';
import { ServiceSettings } from '../settings/settings.js';
import { Transport } from './transport.js';
import type { Subscription } from './transport.js';

export const SERVICE_NAME = Symbol('service name');

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 30_000;

type Handler<Message> = (message: Message) => Promise<unknown> | void;

/** Checks, retries and dead-letters messages the same way on every transport. */
@Injectable()
export class Consumers implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(Consumers.name);
  private readonly subscriptions: Subscription[] = [];
  private readonly deadLetterHandlers: Handler<DeadLetter>[] = [];

  constructor(
    @Inject(SERVICE_NAME) private readonly service: string,
    private readonly transport: Transport,
    private readonly lifetime: Lifetime,
    private readonly settings: ServiceSettings,
  ) {}

  /** Call before the service has started. `handler` must bear seeing a message twice. */
  on<Message>(topic: Topic<Message>, handler: Handler<Message>): void {
    const deliver = (payload: unknown): Promise<void> =>
      this.lifetime.track(this.deliver(topic, payload, handler));
    this.subscriptions.push(...channelsOf(topic).map((channel) => ({ ...channel, deliver })));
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

  private async deliver<Message>(
    topic: Topic<Message>,
    payload: unknown,
    handler: Handler<Message>,
  ): Promise<void> {
    const message = topic.schema.safeParse(payload);
    if (!message.success) return this.giveUp(topic, payload, 'The message does not fit its schema');

    for (let attempt = 1; ; attempt++) {
      try {
        await handler(message.data);
        return;
      } catch (error) {
        // Handed back for whoever runs next.
        if (this.lifetime.stopping.aborted || !this.transport.isReady()) throw error;
        this.logger.warn(
          `Attempt ${attempt} on ${topic.name} failed: ${describeError(error)}\n${framesOf(error)}`,
        );
        if (attempt >= this.settings.messageAttempts) {
          // A dead letter has nowhere further to go, so it stays where it is.
          if (topic.name === topics.deadLetters.name) throw error;
          return this.giveUp(topic, payload, describeError(error));
        }
        await this.lifetime.pause(Math.min(FIRST_RETRY_MS * 3 ** (attempt - 1), LONGEST_RETRY_MS));
      }
    }
  }

  private async giveUp(topic: Topic, payload: unknown, error: string): Promise<void> {
    this.logger.error(`Gave up on a message of ${topic.name}: ${error}`);
    if (topic.name === topics.deadLetters.name) return;
    const letter = { topic: topic.name, consumer: this.service, payload: payload ?? null, error };
    await this.transport.publish([envelope(topics.deadLetters, letter)]);
  }
}
