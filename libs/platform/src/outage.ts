import { setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { Refusal } from '#contracts';
import { describeError } from './logging.js';
import { StartupError } from './settings/load-settings.js';

const LONGEST_WAIT_AT_START_MS = 10 * 60_000;
const RETRY_MS = 1000;
const TRIES_PER_LOG_LINE = 10;

/** Something that a service depends on is away. Unlike other faults, it mends by waiting. */
export class Outage extends Refusal {
  constructor(what: string, cause?: unknown) {
    super('unavailable', 'service_unavailable', `${what}. Try again shortly.`);
    this.cause = cause;
  }
}

/** Services and their stores start in any order, so each waits for what it needs. */
export async function waitOutOutage<Result>(attempt: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + LONGEST_WAIT_AT_START_MS;
  for (let tries = 0; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      if (Date.now() > deadline) throw new StartupError(`Gave up waiting: ${describeError(error)}`);
      if (tries % TRIES_PER_LOG_LINE === 0)
        new Logger('Start').warn(`Waiting to start: ${describeError(error)}`);
      await setTimeout(RETRY_MS);
    }
  }
}
