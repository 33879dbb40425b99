import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Client } from '../../support/client.js';

export const HANG_SECONDS = 240;

/** Does what the docs ask of a client: the same request with the same key, until it is answered. */
export class PatientClient extends Client {
  override async send(method, path, body?, headers = {}) {
    const keyed = { 'idempotency-key': randomUUID(), ...headers };
    for (const deadline = Date.now() + HANG_SECONDS * 1000; Date.now() < deadline;) {
      const reply = await super.send(method, path, body, keyed).catch(() => undefined);
      if (reply && reply.status !== 503 && reply.status !== 429) return reply;
      await setTimeout(300);
    }
    throw new Error(`${method} ${path} was never answered`);
  }
}
