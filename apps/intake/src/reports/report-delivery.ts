import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Lifetime, Outage } from '#platform';
import { ReportTurns } from './report-turns.js';

interface ReportFile {
  mediaType: string;
  /** It holds nothing that a user chose, so it needs no escaping. */
  fileName?: string;
  content(signal: AbortSignal): Promise<Readable>;
}

/** A client that has stopped reading loses its turn. The gateway gives up on silence as soon. */
const MOST_SILENCE_MS = 5 * 60_000;

/** Streams reports, each in its turn, for as long as the client stays. */
@Injectable()
export class ReportDelivery {
  private readonly turns = new ReportTurns();

  constructor(private readonly lifetime: Lifetime) {}

  async send(reply: FastifyReply, projectId: number, file: ReportFile): Promise<void> {
    const { stopping } = this.lifetime;
    const unwanted = new AbortController();
    const abort = (): void => unwanted.abort();
    reply.raw.once('close', abort);
    stopping.addEventListener('abort', abort);
    if (reply.raw.destroyed || stopping.aborted) abort();
    try {
      await this.turns.run(projectId, () => stream(reply, file, unwanted.signal));
    } catch (error) {
      if (!unwanted.signal.aborted) throw error;
      if (stopping.aborted && !reply.raw.headersSent) throw new Outage('The service is stopping');
      reply.raw.destroy();
    } finally {
      stopping.removeEventListener('abort', abort);
    }
  }
}

async function stream(reply: FastifyReply, file: ReportFile, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  const content = await file.content(signal);
  try {
    // Until its first bytes are there, a failure can still be told as a problem.
    await once(content, 'readable', { signal });
    if (file.fileName) reply.header('content-disposition', `attachment; filename=${file.fileName}`);
    reply.raw.setTimeout(MOST_SILENCE_MS, () => reply.raw.destroy());
    void reply.type(file.mediaType).send(content);
    await finished(content, { signal });
  } finally {
    content.destroy();
  }
}
