import type { Readable } from 'node:stream';
import replyFrom from '@fastify/reply-from';
import { Injectable } from '@nestjs/common';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { notFound } from '#contracts';
import {
  ADDRESS_HEADER,
  GDC_PATH,
  GDC_PREFIXES,
  ORIGIN_HEADER,
  Outage,
  PREFIX_HEADER,
  SERVICE_SECRET_HEADER,
  allowSlowBody,
  bodyTooLarge,
  gdcPrefixInPath,
  notePassingBytes,
  scopeHeaders,
  sendProblem,
} from '#platform';
import { GatewaySettings } from '../gateway-settings.js';
import type { Service } from '../gateway-settings.js';
import { FILE_BYTES_ROUTE } from './file-routes.js';
import { publicOrigin } from './public-origin.js';
import { RateLimits } from './rate-limits.js';
import { LOGIN_ROUTES, ROUTES, UPLOAD_ROUTES } from './routes.js';

// A service would resolve these to a path other than the one that was matched here.
const AMBIGUOUS_PATH = /^[^?]*(\/(\.|%2e){1,2}(\/|\?|$)|\\|\/\/)/i;

function spellingsOf(path: string): string[] {
  if (!path.startsWith(GDC_PATH)) return [path];
  return GDC_PREFIXES.map((prefix) => prefix + withoutPrefix(path, GDC_PATH));
}

/** By segments, since the caller may have escaped some of the prefix's letters. */
function withoutPrefix(path: string, prefix: string): string {
  return ['', ...path.split('/').slice(prefix.split('/').length)].join('/');
}

/** Paused first, or the listener would start the stream before its reader is there. */
function noteWhenRead(body: Readable): Readable {
  return body.pause().on('data', (piece: Buffer) => notePassingBytes(piece.length));
}

/** Streams each listed route to its service. */
@Injectable()
export class Proxy {
  constructor(
    private readonly settings: GatewaySettings,
    private readonly limits: RateLimits,
  ) {}

  async attach(fastify: FastifyInstance): Promise<void> {
    await fastify.register(replyFrom, {
      undici: { connections: 1024, pipelining: 1 },
      disableRequestLogging: true,
      retryMethods: [],
      destroyAgent: true,
    });
    fastify.addHook('onRequest', async (request, reply) => {
      reply.headers({ 'x-request-id': request.id, 'x-content-type-options': 'nosniff' });
      await this.limits.admit(request);
    });
    for (const [service, routes] of Object.entries(ROUTES)) {
      for (const route of routes) {
        const [method = '', path = ''] = route.split(' ');
        for (const url of spellingsOf(path))
          fastify.route({
            method,
            url,
            handler: (request, reply) => this.forward(service as Service, route, request, reply),
            errorHandler: sendProblem,
            ...(LOGIN_ROUTES.includes(route) && {
              onRequest: (request) => this.limits.admitLogin(request),
              onResponse: (request, reply) => this.limits.noteLogin(request, reply),
            }),
          });
      }
    }
  }

  /** The limit of a route whose service streams the body to the object store. */
  private uploadLimit(route: string): number | undefined {
    if (route === FILE_BYTES_ROUTE) return this.settings.maxFileBytes;
    return UPLOAD_ROUTES.includes(route) ? this.settings.maxUploadBytes : undefined;
  }

  private forward(
    service: Service,
    route: string,
    request: FastifyRequest,
    reply: FastifyReply,
  ): FastifyReply {
    const uploadLimit = this.uploadLimit(route);
    const limit = uploadLimit ?? this.settings.maxBodyBytes;
    if (!request.url.startsWith('/') || AMBIGUOUS_PATH.test(request.url))
      throw notFound('such route');
    if (Number(request.headers['content-length']) > limit) throw bodyTooLarge(limit);
    if (uploadLimit) {
      allowSlowBody(request.raw);
      noteWhenRead(request.raw);
    }
    const prefix = gdcPrefixInPath(request.routeOptions.url ?? '');
    const [path = ''] = request.url.split('?');
    const served = prefix ? GDC_PATH + withoutPrefix(path, prefix) : path;
    const added = {
      ...scopeHeaders(),
      [ADDRESS_HEADER]: request.ip,
      [ORIGIN_HEADER]: publicOrigin(request, this.settings.publicUrl),
      [PREFIX_HEADER]: prefix ?? '',
    };
    return reply.from(this.settings.originOf(service) + served, {
      rewriteRequestHeaders: (_request, headers) => {
        // Node has already answered an Expect header.
        for (const name of [SERVICE_SECRET_HEADER, 'expect']) delete headers[name];
        return { ...headers, ...added };
      },
      onResponse: (_request, _reply, { stream }) => void reply.send(noteWhenRead(stream)),
      onError: () =>
        sendProblem(new Outage(`The ${service} service does not answer`), request, reply),
    });
  }
}
