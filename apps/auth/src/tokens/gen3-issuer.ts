import type { FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import { ORIGIN_HEADER } from '#platform';

/** Gen3's clients find the site by the issuer of their key or token. */
export function gen3IssuerOf({ headers }: FastifyRequest): string {
  const origin = headers[ORIGIN_HEADER];
  if (origin) return `${String(origin)}/user`;
  const message = 'It must be the host by which this site is reached.';
  throw invalidInput('invalid_request', [{ at: 'Host', message }]);
}
