import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { Refusal } from '#contracts';
import { toUtf8 } from '#formats';
import type { AuthorisedRequest } from '../access/actor.js';

const STALLED_BODY_MS = 60_000;

export function bodyTooLarge(limit: number): Refusal {
  return new Refusal(
    'too_large',
    'body_too_large',
    `The body is larger than the limit of ${limit} bytes.`,
  );
}

export function charsetOf(headers: IncomingHttpHeaders): string | undefined {
  return /charset="?([\w-]+)/i.exec(headers['content-type'] ?? '')?.[1];
}

/** What is left of a body. A caller that stops early leaves the rest unread. */
export async function* bodyPieces(raw: IncomingMessage): AsyncGenerator<Buffer> {
  let isWaiting = true;
  const stalled = setTimeout(() => isWaiting && raw.destroy(), STALLED_BODY_MS);
  try {
    for await (const piece of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      isWaiting = false;
      yield piece;
      isWaiting = true;
      stalled.refresh();
    }
  } catch {
    throw new Refusal('invalid', 'incomplete_body', 'The connection ended before the body did.');
  } finally {
    clearTimeout(stalled);
  }
}

/** Reads one request's body, in as many goes as the caller wants. */
export class BodyReader {
  private pieces: Buffer[] = [];
  private size = 0;
  private ended = false;

  constructor(
    private readonly request: AuthorisedRequest,
    private readonly limit: number,
  ) {}

  /** Reads until the body ends or more than `bytes` of it have come. */
  async endsWithin(bytes: number): Promise<boolean> {
    for await (const piece of bodyPieces(this.request.raw)) {
      this.pieces.push(piece);
      this.size += piece.length;
      if (this.size > bytes) return false;
    }
    return (this.ended = true);
  }

  /** A body that `isBinary` picks out is left as it came. */
  async toUtf8(isBinary?: (bytes: Buffer) => boolean): Promise<Buffer> {
    const { raw, headers, actor } = this.request;
    if (!this.ended) await this.endsWithin(this.limit);
    if (this.size > this.limit) {
      // Drained, so that a client that is still sending gets to read the refusal.
      raw.resume();
      throw bodyTooLarge(this.limit);
    }
    if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
      throw new Refusal('invalid', 'invalid_encoding', 'Send the body without a Content-Encoding.');
    }
    const bytes = Buffer.concat(this.pieces, this.size);
    this.pieces = [];
    actor?.idempotency?.fingerprint.update(bytes);
    if (isBinary?.(bytes)) return bytes;
    return toUtf8(bytes, charsetOf(headers));
  }
}
