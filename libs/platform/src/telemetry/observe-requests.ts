import { Logger } from '@nestjs/common';
import { SpanKind, SpanStatusCode } from '@opentelemetry/api';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { AuthorisedRequest } from '../access/actor.js';
import type { Metrics } from './metrics.js';
import { inScope } from './scope.js';
import { contextOf } from './tracing.js';
import type { Tracing } from './tracing.js';

const PROBES = ['/healthz', '/readyz'];
// What proxies call a request whose client went away.
const CLIENT_CLOSED = 499;

const logger = new Logger('Request');

/** A span, a duration and a log line for each request. All name the route: a URL can hold record values. */
export function observeRequests(
  fastify: FastifyInstance,
  service: string,
  metrics: Metrics,
  tracing: Tracing,
): void {
  const observe = metrics.durations(
    'accession_http_request_duration_seconds',
    'Time to answer a request, any asked-for wait included.',
    ['method', 'route', 'status'],
  );
  fastify.addHook('onRequest', (request: FastifyRequest, reply: FastifyReply, done) => {
    const route = request.routeOptions.url ?? 'unmatched';
    if (PROBES.includes(route)) return inScope({}, done);
    const { method, id: requestId } = request;
    const internal = route.startsWith('/internal/');
    const parent = String(request.headers.traceparent ?? '') || null;
    // Sweeps call internal routes every few seconds, and each would start a trace.
    const span =
      internal && !parent
        ? undefined
        : tracing.begin(`${method} ${route}`, { kind: SpanKind.SERVER, parent });
    const scope = { requestId, span: span && contextOf(span) };
    const start = performance.now();

    reply.raw.once('close', () => {
      const status = reply.raw.headersSent ? reply.statusCode : CLIENT_CLOSED;
      const seconds = (performance.now() - start) / 1000;
      const { actor, project } = request as AuthorisedRequest;
      observe(seconds, { method, route, status });
      span?.setAttributes({
        'http.request.method': method,
        'http.route': route,
        'http.response.status_code': status,
        'accession.request_id': requestId,
        'accession.project': project?.id,
      });
      if (status >= 500) span?.setStatus({ code: SpanStatusCode.ERROR });
      span?.end();
      const line = { message: `${method} ${route}`, service, status, seconds: +seconds.toFixed(3) };
      inScope(scope, () =>
        logger[internal ? 'debug' : 'log']({ ...line, client: actor?.id, project: project?.id }),
      );
    });
    inScope(scope, done);
  });
}
