import type { Attributes } from '@opentelemetry/api';
import { isJsonObject } from '#formats';
import type { ServiceSettings } from '../settings/settings.js';

const FIRST_RETRY_MS = 200;
const LONGEST_PAUSE_MS = { afterFault: 30_000, inOutage: 3000 };
const REFERENCES = ['project', 'submission', 'chunk', 'changeset', 'number'];

/**
 * Milliseconds until a failed message is tried again, or undefined to give up on it.
 * An outage is no fault of the message, so it is given time and costs no attempts.
 */
export function retryPause(
  { faults, outages, seconds }: { faults: number; outages: number; seconds: number },
  isOutage: boolean,
  limits: Pick<ServiceSettings, 'messageAttempts' | 'outageSeconds'>,
): number | undefined {
  if (isOutage ? outages > 1 && seconds >= limits.outageSeconds : faults >= limits.messageAttempts)
    return undefined;
  return Math.min(
    FIRST_RETRY_MS * 3 ** ((isOutage ? outages : faults) - 1),
    LONGEST_PAUSE_MS[isOutage ? 'inOutage' : 'afterFault'],
  );
}

/** What finds a message's span. */
export function messageAttributes(channel: string, payload: unknown): Attributes {
  const attributes: Attributes = { 'messaging.destination.name': channel };
  for (const name of REFERENCES) {
    const value = isJsonObject(payload) ? payload[name] : undefined;
    if (typeof value === 'number' || typeof value === 'string')
      attributes[`accession.${name}`] = value;
  }
  return attributes;
}
