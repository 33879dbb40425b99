import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { requestParameters, startedCookie } from '#gdc';
import { Bodies, started } from '#platform';
import type { AuthorisedRequest } from '#platform';
import type { Call } from './gdc-search.service.js';
import type { Answer } from './searches.js';

/** A reader that takes nothing for this long loses its connection, and so its snapshot. */
const STALLED_READER_MS = 60_000;

async function whole(content: Answer['content']): Promise<string> {
  if (typeof content === 'string') return content;
  let text = '';
  for await (const piece of content) text += piece;
  return text;
}

async function stream(
  content: AsyncIterable<string>,
  send: (body: Readable) => void,
): Promise<void> {
  const body = await started(content);
  send(body);
  // `started` has logged a failure, and a reader that leaves is none.
  await finished(body).catch(() => undefined);
}

/** Turns HTTP requests into calls. */
@Injectable()
export class Calls {
  constructor(private readonly bodies: Bodies) {}

  async of(request: AuthorisedRequest, reply: FastifyReply): Promise<Call> {
    const gone = new AbortController();
    reply.raw.once('close', () => reply.raw.writableFinished || gone.abort());
    const given = await requestParameters(request, this.bodies);
    const cookie = startedCookie(given);
    const send = async ({ type, fileName, content }: Answer, streams: boolean): Promise<void> => {
      const begin = (body: string | Readable): void => {
        if (fileName) reply.header('content-disposition', `attachment; filename=${fileName}`);
        if (cookie) reply.header('set-cookie', cookie);
        if (typeof body !== 'string')
          reply.raw.setTimeout(STALLED_READER_MS, () => reply.raw.destroy());
        void reply.type(type).send(body);
      };
      if (streams && typeof content !== 'string') await stream(content, begin);
      else begin(await whole(content));
    };
    return { actor: request.actor, given, signal: gone.signal, send };
  }
}
