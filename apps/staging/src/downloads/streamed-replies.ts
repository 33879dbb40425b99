import type { OutgoingHttpHeaders } from 'node:http';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Lifetime, addressOf, started } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import { DownloadTurns } from './download-turns.js';
import type { Caller } from './file-finder.js';

/** A reader that takes nothing for this long loses its connection. */
const STALLED_READER_MS = 300_000;
const MOST_BYTES_WITHOUT_TURN = 2 ** 20;

interface Streamed {
  status: number;
  headers: OutgoingHttpHeaders;
  /** The size of the files that it reads. */
  weight: number;
  open: () => Promise<AsyncIterable<Uint8Array>>;
}

@Injectable()
export class StreamedReplies {
  private readonly turns: DownloadTurns;

  constructor(
    private readonly lifetime: Lifetime,
    settings: StagingSettings,
  ) {
    this.turns = new DownloadTurns(settings.downloadConcurrency);
  }

  /** The status and headers are set only once the first bytes are there, so a refusal has none of them. */
  async send({ actor }: Caller, reply: FastifyReply, streamed: Streamed): Promise<void> {
    const begin = (body: Readable): void =>
      void reply.status(streamed.status).headers(streamed.headers).send(body);
    // A stream even so: with no body at all, Fastify would give the length as 0.
    if (reply.request.method === 'HEAD') return begin(Readable.from([]));

    const work = async (): Promise<void> => {
      if (reply.raw.destroyed) return;
      const body = await started((await streamed.open()) as AsyncIterable<Buffer>);
      reply.raw.setTimeout(STALLED_READER_MS, cut);
      begin(body);
      // `started` has logged a failure, and a reader that leaves is none.
      await finished(body).catch(() => undefined);
    };
    // A download can take hours, and can be resumed, so a service that stops does not wait for it.
    const cut = (): void => void reply.raw.destroy();
    this.lifetime.stopping.addEventListener('abort', cut);
    try {
      if (streamed.weight <= MOST_BYTES_WITHOUT_TURN) await work();
      else await this.turns.run(actor?.id ?? addressOf(reply.request), work);
    } finally {
      this.lifetime.stopping.removeEventListener('abort', cut);
    }
  }
}
