import { randomUUID } from 'node:crypto';
import { maxHeaderSize } from 'node:http';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { Refusal } from '#contracts';
import { InputPipe } from '../input/parse-input.js';
import type { Stoppable } from '../run-process.js';
import { StartupError } from '../settings/load-settings.js';
import { HttpSettings } from '../settings/settings.js';
import { MetricsServer } from '../telemetry/metrics-server.js';
import { Metrics, MetricsRegistry } from '../telemetry/metrics.js';
import { observeRequests } from '../telemetry/observe-requests.js';
import { Tracing } from '../telemetry/tracing.js';
import { LONGEST_UPLOAD_MS, limitBodyTime } from './body-deadline.js';
import { withoutDoubledSlash } from './gdc-door.js';
import { ProblemFilter, sendProblem } from './problem.js';

export interface RunningService extends Stoppable {
  app: NestFastifyApplication;
}

export interface AppDetails {
  name: string;
  settings: HttpSettings;
  registry?: MetricsRegistry;
  trustedProxies?: string[];
}

const MEDIA_TYPE = /^[\w.+-]+\/[\w.+-]+\s*(;|$)/;

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.-]{8,64}$/.test(given) ? given : randomUUID();
}

/** The HTTP behaviour and the telemetry that the gateway and the services share. */
export async function createApp(
  module: DynamicModule,
  { name, settings, registry = new MetricsRegistry(), trustedProxies = [] }: AppDetails,
): Promise<NestFastifyApplication> {
  const metrics = new Metrics(name, registry);
  const tracing = await Tracing.start(name);
  const providers = [
    { provide: HttpSettings, useValue: settings },
    { provide: MetricsRegistry, useValue: registry },
    { provide: Metrics, useValue: metrics },
    { provide: Tracing, useValue: tracing },
    MetricsServer,
    ...(module.providers ?? []),
  ];
  const adapter = new FastifyAdapter({
    // One parameter can be a list of hundreds of ids.
    routerOptions: {
      caseSensitive: false,
      ignoreTrailingSlash: true,
      maxParamLength: maxHeaderSize,
    },
    rewriteUrl: withoutDoubledSlash,
    genReqId: requestId,
    requestTimeout: LONGEST_UPLOAD_MS,
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    frameworkErrors: sendProblem,
  });
  const app = await NestFactory.create<NestFastifyApplication>({ ...module, providers }, adapter, {
    bodyParser: false,
    abortOnError: false,
  });
  app.useGlobalFilters(new ProblemFilter()).useGlobalPipes(new InputPipe());

  const fastify = adapter.getInstance<FastifyInstance>();
  observeRequests(fastify, name, metrics, tracing);
  // Bodies stay streams until the caller is known to be allowed in.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, stream, done) => done(null, stream));
  fastify.addHook('onRequest', (request, reply, done) => {
    limitBodyTime(request.raw, reply.raw);
    // Fastify refuses a malformed type, and the GDC's own examples send "Content-Type: json".
    const { headers } = request.raw;
    if (!MEDIA_TYPE.test(headers['content-type'] ?? '')) delete headers['content-type'];
    const refusal = (): Refusal =>
      new Refusal('invalid', 'invalid_request', 'The URL holds a zero character.');
    done(request.url.includes('%00') ? refusal() : undefined);
  });
  closeIdleOnShutdown(fastify);
  return app;
}

/** Node waits for a connection that has sent nothing yet, or that goes idle once shutdown has begun. */
function closeIdleOnShutdown(fastify: FastifyInstance): void {
  const sockets = new Set<Socket>();
  fastify.server.on('connection', (socket) =>
    sockets.add(socket.once('close', () => sockets.delete(socket))),
  );
  fastify.addHook('preClose', (done) => {
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    done();
  });
  fastify.addHook('onResponse', (_request, _reply, done) => {
    if (!fastify.server.listening) fastify.server.closeIdleConnections();
    done();
  });
}

export async function listen(
  app: NestFastifyApplication,
  settings: HttpSettings,
): Promise<RunningService> {
  try {
    await app.listen(settings.port, settings.host);
  } catch (error) {
    await app.close();
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new StartupError(`Port ${settings.port} is in use. Choose another with ACCESSION_PORT.`);
  }
  return { app, stop: () => app.close() };
}
