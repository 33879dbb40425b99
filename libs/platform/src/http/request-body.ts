import { Injectable } from '@nestjs/common';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { Refusal } from '#contracts';
import { parseJsonDocument, toUtf8 } from '#formats';
import type { AuthorisedRequest } from '../access/actor.js';
import { Semaphore } from '../semaphore.js';
import { ServiceSettings } from '../settings/settings.js';

const SMALL_BODY_BYTES = 256 * 1024;
const BYTES_PER_JSON_VALUE = 32;
const STALLED_BODY_MS = 60_000;

export function bodyTooLarge(limit: number): Refusal {
  return new Refusal(
    'too_large',
    'body_too_large',
    `The body is larger than the limit of ${limit} bytes.`,
  );
}

@Injectable()
export class Bodies {
  private readonly inMemory: Semaphore;

  constructor(private readonly settings: ServiceSettings) {
    this.inMemory = new Semaphore(settings.maxBodyBytes);
  }

  /** Reads a small body, as UTF-8. */
  small(request: FastifyRequest): Promise<Buffer> {
    return readUtf8(request, Math.min(SMALL_BODY_BYTES, this.settings.maxBodyBytes));
  }

  /**
   * Reads a body of up to the limit, as UTF-8. Large bodies wait their turn unread, so memory
   * does not grow with the number of callers.
   */
  async large<Result>(
    request: FastifyRequest,
    use: (bytes: Buffer) => Promise<Result>,
  ): Promise<Result> {
    const limit = this.settings.maxBodyBytes;
    const size = Number(request.headers['content-length'] ?? limit / 4);
    const work = async (): Promise<Result> => use(await readUtf8(request, limit));
    return size <= SMALL_BODY_BYTES ? work() : this.inMemory.run(work, size);
  }

  largeJson<Result>(
    request: FastifyRequest,
    use: (body: unknown) => Promise<Result>,
  ): Promise<Result> {
    return this.large(request, (bytes) => use(this.parseJson(bytes)));
  }

  parseJson(bytes: Buffer): unknown {
    const { maxJsonDepth, maxBodyBytes } = this.settings;
    const maxValues = Math.max(SMALL_BODY_BYTES, Math.floor(maxBodyBytes / BYTES_PER_JSON_VALUE));
    return parseJsonDocument(bytes, { maxDepth: maxJsonDepth, maxValues });
  }
}

async function readUtf8(request: AuthorisedRequest, limit: number): Promise<Buffer> {
  const { 'content-encoding': encoding = 'identity', 'content-type': type = '' } = request.headers;
  if (encoding !== 'identity') {
    throw new Refusal('invalid', 'invalid_encoding', 'Send the body without a Content-Encoding.');
  }
  const bytes = await readBytes(request, limit);
  request.actor?.idempotency?.fingerprint.update(bytes);
  return toUtf8(bytes, /charset="?([\w-]+)/i.exec(type)?.[1]);
}

async function readBytes({ raw }: FastifyRequest, limit: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  const stalled = setTimeout(() => raw.destroy(), STALLED_BODY_MS);
  try {
    for await (const piece of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += piece.length;
      if (size > limit) break;
      pieces.push(piece);
      stalled.refresh();
    }
  } catch {
    throw new Refusal('invalid', 'incomplete_body', 'The connection ended before the body did.');
  } finally {
    clearTimeout(stalled);
  }
  if (size <= limit) return Buffer.concat(pieces, size);
  // Drained, so that a client that is still sending gets to read the refusal.
  raw.resume();
  throw bodyTooLarge(limit);
}

/** The route reads its body through `Bodies`, in place of `@Body()`. */
export const ReadsOwnBody = Reflector.createDecorator<void, true>({ transform: () => true });

/** Runs after the guard, and reads JSON whatever the Content-Type: curl's default is a form. */
@Injectable()
export class JsonBodyInterceptor implements NestInterceptor {
  constructor(
    private readonly reflector: Reflector,
    private readonly bodies: Bodies,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const hasBody = ['POST', 'PUT', 'PATCH'].includes(request.method);
    if (hasBody && !this.reflector.get(ReadsOwnBody, context.getHandler())) {
      const bytes = await this.bodies.small(request);
      request.body = bytes.length > 0 ? this.bodies.parseJson(bytes) : {};
    }
    return next.handle();
  }
}
