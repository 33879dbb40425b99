import type { FastifyRequest } from 'fastify';
import { Refusal } from '#contracts';
import { allowSlowBody, bodyPieces, bodyTooLarge } from '#platform';

/** A body that is one file. What its headers rule out is refused before any of it is read. */
export function fileBody({ raw, headers }: FastifyRequest, limit: number): AsyncIterable<Buffer> {
  if (headers['content-type']?.toLowerCase().startsWith('multipart/')) {
    const message = 'Send the file itself as the body, not a form. With curl: --data-binary @FILE.';
    throw new Refusal('invalid', 'invalid_request', message);
  }
  // The reader knows gzip by its content.
  if (!['identity', 'gzip'].includes(headers['content-encoding'] ?? 'identity'))
    throw new Refusal('invalid', 'invalid_encoding', 'Send the file as it is, or with gzip.');
  if (Number(headers['content-length']) > limit) throw bodyTooLarge(limit);
  allowSlowBody(raw);

  return (async function* () {
    let size = 0;
    try {
      for await (const piece of bodyPieces(raw)) {
        if ((size += piece.length) > limit) throw bodyTooLarge(limit);
        yield piece;
      }
    } finally {
      // Drained, so that a client that is still sending gets to read a refusal.
      raw.resume();
    }
    if (size === 0)
      throw new Refusal('invalid', 'empty_file', 'The body is empty. Send the file as the body.');
  })();
}
