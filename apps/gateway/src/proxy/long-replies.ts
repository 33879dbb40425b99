import type { ServerResponse } from 'node:http';
import type { FastifyInstance } from 'fastify';

const DATA_ROUTE = /^(\/v0)?(\/legacy)?\/data(\/|$)/;

/** A download can take hours, and can be resumed, so a gateway that stops does not wait for it. */
export function watchDownloads(fastify: FastifyInstance): void {
  const running = new Set<ServerResponse>();
  fastify.addHook('onRequest', (request, { raw }, done) => {
    if (DATA_ROUTE.test(request.routeOptions.url ?? ''))
      running.add(raw.once('close', () => running.delete(raw)));
    done();
  });
  fastify.addHook('preClose', (done) => {
    for (const reply of running) reply.destroy();
    done();
  });
}
