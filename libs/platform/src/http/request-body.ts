import { Injectable } from '@nestjs/common';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { parseJsonDocument } from '#formats';
import type { JsonLimits } from '#formats';
import { ACCESS_POLICY } from '../access/access-policy.js';
import type { AccessPolicy } from '../access/access-policy.js';
import type { AuthorisedRequest } from '../access/actor.js';
import { Semaphore } from '../semaphore.js';
import { ServiceSettings } from '../settings/settings.js';
import { BodyReader } from './body-reader.js';

export const SMALL_BODY_BYTES = 256 * 1024;
const BYTES_PER_JSON_VALUE = 32;

@Injectable()
export class Bodies {
  readonly jsonLimits: JsonLimits;
  private readonly inMemory: Semaphore;
  private readonly projectShares = new Map<number | undefined, Semaphore>();

  constructor(private readonly settings: ServiceSettings) {
    const { maxJsonDepth, maxBodyBytes } = settings;
    const maxValues = Math.max(SMALL_BODY_BYTES, Math.floor(maxBodyBytes / BYTES_PER_JSON_VALUE));
    this.jsonLimits = { maxDepth: maxJsonDepth, maxValues };
    this.inMemory = new Semaphore(2 * maxBodyBytes);
  }

  /** Reads a small body, as UTF-8. */
  small(request: FastifyRequest): Promise<Buffer> {
    return new BodyReader(request, Math.min(SMALL_BODY_BYTES, this.settings.maxBodyBytes)).toUtf8();
  }

  /**
   * Reads a body of up to the limit, as UTF-8. Large bodies wait their turn unread, so memory
   * does not grow with the number of callers, and one project can take only half of the room.
   * A body that `isBinary` picks out is not decoded.
   */
  async large<Result>(
    request: AuthorisedRequest,
    use: (bytes: Buffer) => Promise<Result>,
    isBinary?: (bytes: Buffer) => boolean,
  ): Promise<Result> {
    const limit = this.settings.maxBodyBytes;
    const reader = new BodyReader(request, limit);
    const work = async (): Promise<Result> => use(await reader.toUtf8(isBinary));
    if (await reader.endsWithin(SMALL_BODY_BYTES)) return work();

    return this.withRoom(
      request.project?.id,
      Number(request.headers['content-length'] ?? limit),
      work,
    );
  }

  /** Does `work` once there is room in memory for a body of that size. */
  withRoom<Result>(
    project: number | undefined,
    size: number,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const share = this.projectShares.get(project) ?? new Semaphore(this.settings.maxBodyBytes);
    this.projectShares.set(project, share);
    return share.run(() => this.inMemory.run(work, size), size);
  }

  parseJson(bytes: Buffer): unknown {
    return parseJsonDocument(bytes, this.jsonLimits);
  }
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
      const policy = this.reflector.get<AccessPolicy>(ACCESS_POLICY, context.getHandler());
      request.body = await (policy.who === 'service'
        ? fromService(request)
        : this.fromClient(request));
    }
    return next.handle();
  }

  private async fromClient(request: FastifyRequest): Promise<unknown> {
    const bytes = await this.bodies.small(request);
    return bytes.length > 0 ? this.bodies.parseJson(bytes) : {};
  }
}

/** The limits that a site sets for its clients must not come between its services. */
async function fromService(request: FastifyRequest): Promise<unknown> {
  return JSON.parse((await new BodyReader(request, Infinity).toUtf8()).toString());
}
