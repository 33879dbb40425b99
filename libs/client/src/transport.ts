import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { ApiError, Unreachable } from './errors.js';
import { bodyOf, exchange } from './exchange.js';
import type { Outgoing } from './exchange.js';
import { RETRY_SECONDS, isRepeatable, isWorthRetrying, pauseMs } from './retry-rules.js';

/** A server that has never answered is more likely a wrong address than a restart. */
const ATTEMPTS_AT_FIRST_CONTACT = 3;

export interface RetryOptions {
  /** How long to keep trying after a request first fails. The default is 120. */
  retrySeconds?: number;
  onRetry?(reason: Error, pauseMs: number): void;
}

/** Sends a request until it is answered, refused for good, or the time is up. */
export class Transport {
  private hasBeenAnswered = false;

  constructor(private readonly options: RetryOptions) {}

  /**
   * `read` is part of the attempt, so a reply that breaks off within it is asked for again.
   * @throws ApiError or Unreachable
   */
  async send<Result>(
    outgoing: Outgoing,
    read: (response: IncomingMessage) => Result | Promise<Result>,
  ): Promise<Result> {
    const repeatable = isRepeatable(outgoing.method, outgoing.url.pathname);
    let deadline: number | undefined;
    let mayHaveArrived = false;
    for (let failures = 1; ; failures++) {
      let failure: ApiError | Unreachable;
      let retryAfter: string | undefined;
      try {
        const response = await exchange(outgoing);
        this.hasBeenAnswered = true;
        if (response.statusCode! < 300) return await read(response);
        retryAfter = response.headers['retry-after'];
        failure = ApiError.of(statusOf(response), await text(bodyOf(response, outgoing.url)));
      } catch (error) {
        if (!(error instanceof Unreachable)) throw error;
        mayHaveArrived ||= error.mayHaveArrived;
        failure = error;
      }
      const pause = pauseMs(failures, retryAfter);
      deadline ??= Date.now() + 1000 * (this.options.retrySeconds ?? RETRY_SECONDS);
      if (!this.mayRetry(failure, failures, repeatable) || Date.now() + pause > deadline) {
        const isInDoubt = mayHaveArrived && outgoing.headers['idempotency-key'] !== undefined;
        if (!isInDoubt || failure instanceof ApiError) throw failure;
        throw new Unreachable(`${failure.message} The request may have been carried out.`, true);
      }
      this.options.onRetry?.(failure, pause);
      await setTimeout(pause);
    }
  }

  private mayRetry(failure: ApiError | Unreachable, count: number, repeatable: boolean): boolean {
    if (failure instanceof ApiError) return isWorthRetrying(failure.problem.status, repeatable);
    if (failure.isLasting || (failure.mayHaveArrived && !repeatable)) return false;
    return this.hasBeenAnswered || count < ATTEMPTS_AT_FIRST_CONTACT;
  }
}

/** The GDC's routes refuse a stale token with 403, and a new one mends that too. */
function statusOf({ statusCode, headers }: IncomingMessage): number {
  return headers['www-authenticate']?.includes('invalid_token') ? 401 : statusCode!;
}
