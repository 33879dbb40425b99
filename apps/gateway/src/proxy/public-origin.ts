import type { FastifyRequest } from 'fastify';

/**
 * Where clients reach the site: as it is set, or else as this request did, by its own word or
 * that of a trusted proxy. Empty if that is no web address.
 */
export function publicOrigin(request: FastifyRequest, publicUrl: string | undefined): string {
  const url = publicUrl ?? `${request.protocol}://${request.host}`;
  return /^https?:/i.test(url) && URL.canParse(url) ? new URL(url).origin : '';
}
