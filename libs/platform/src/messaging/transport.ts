import type { Envelope, Lane } from '#contracts';

export type Delivery = Pick<Envelope, 'payload' | 'trace'>;

export interface Subscription {
  channel: string;
  lane: Lane;
  /** A rejection means that the message is to be delivered again. */
  deliver(delivery: Delivery): Promise<void>;
}

export interface Lag {
  group: string;
  topic: string;
  messages: number;
}

/** Carries messages at least once, in no promised order. */
export abstract class Transport {
  /** How an outbox should feed each channel. */
  abstract readonly feeding: { batchSize: number; senders: number };

  /** The envelopes share a channel. When this resolves, none of them can be lost. */
  abstract publish(envelopes: Envelope[]): Promise<void>;

  abstract subscribe(subscriptions: Subscription[]): Promise<void>;

  abstract isReady(): boolean;

  /** What waits in the transport for this service. */
  abstract lag(): Promise<Lag[]>;

  /** Stops delivering. */
  abstract close(): Promise<void>;
}
