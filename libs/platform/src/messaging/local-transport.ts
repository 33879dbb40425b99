import type { Envelope } from '#contracts';
import { Transport } from './transport.js';
import type { Lag, Subscription } from './transport.js';

/**
 * Hands each message straight to its handlers in this process. The sender's outbox keeps the
 * message until they have finished, and that is what makes it durable.
 */
export class LocalTransport extends Transport {
  readonly feeding = { batchSize: 1, senders: 6 };
  private readonly subscriptions: Subscription[] = [];
  private state: 'starting' | 'open' | 'closed' = 'starting';

  /** Called once every service has subscribed, so that none misses a message. */
  open(): void {
    this.state = 'open';
  }

  async publish(envelopes: Envelope[]): Promise<void> {
    for (const envelope of envelopes) {
      if (!this.isReady()) throw new Error('The services are not all running');
      for (const subscription of this.subscriptions) {
        if (subscription.channel === envelope.channel) await subscription.deliver(envelope);
      }
    }
  }

  subscribe(subscriptions: Subscription[]): Promise<void> {
    this.subscriptions.push(...subscriptions);
    return Promise.resolve();
  }

  isReady(): boolean {
    return this.state === 'open';
  }

  /** Messages wait in the outboxes, not here. */
  lag(): Promise<Lag[]> {
    return Promise.resolve([]);
  }

  close(): Promise<void> {
    this.state = 'closed';
    return Promise.resolve();
  }
}
