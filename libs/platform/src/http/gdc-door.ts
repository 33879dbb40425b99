import { createParamDecorator } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Dialect, InputFault } from '#contracts';

/** Where the services serve the GDC and Gen3 submission API. The gateway maps the other prefixes to it. */
export const GDC_PATH = '/v0/submission';
const GEN3_PATH = '/api/v0/submission';
export const GDC_PREFIXES = [GDC_PATH, '/submission', GEN3_PATH];

/** The prefix that the caller used. The gateway sets this header, whatever the caller sent. */
export const PREFIX_HEADER = 'x-accession-prefix';

// By first segment, so that a mistaken path is refused in the same form. Below `/status` is the Directory's.
const QUERY_API_PATH =
  /^\/(status\/?$|(v0|cases|files|projects|annotations|genes|ssms|ssm_occurrences|all|quick_search|analysis|gql|graphql|cohorts|data|legacy|manifest|history)(\/|$))/i;

const MOST_FAULTS_IN_MESSAGE = 100;

// The Gen3 SDK sends a chunk again, halved, when it finds these words. Otherwise it drops the chunk.
const RETRY_WORDS: Record<number, string> = {
  413: '413 Request Entity Too Large',
  429: 'service failure - try again later',
  503: 'service failure - try again later',
};

/** gdc-client doubles the slash before this one route when its server's address ends in one. */
export function withoutDoubledSlash({ url = '' }: { url?: string }): string {
  return url.replace(/^(\/v0)?\/(?=\/files\/versions)/, '$1');
}

export function gdcPrefixInPath(url: string): string | undefined {
  const path = `${url.split('?')[0]}/`.toLowerCase();
  return GDC_PREFIXES.find((prefix) => path.startsWith(`${prefix}/`));
}

/** Undefined for a request to any other API. */
export function gdcPrefixOf({ url, headers }: FastifyRequest): string | undefined {
  const inPath = gdcPrefixInPath(url);
  return inPath && (GDC_PREFIXES.find((prefix) => prefix === headers[PREFIX_HEADER]) ?? inPath);
}

/** Whether it is for the submission API or the query API, whose refusals have one form. */
export function isGdcRequest(request: FastifyRequest): boolean {
  return gdcPrefixOf(request) !== undefined || QUERY_API_PATH.test(request.url.split('?')[0]!);
}

export function dialectOf(request: FastifyRequest): Dialect {
  return gdcPrefixOf(request) === GEN3_PATH ? 'gen3' : 'gdc';
}

export const CurrentDialect = createParamDecorator((_, context) =>
  dialectOf(context.switchToHttp().getRequest()),
);

/** Outside a transaction this API says only `{message}`, and it has no 409. */
export function sendGdcRefusal(
  status: number,
  { detail, errors = [] }: { detail: string; errors?: InputFault[] },
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const listed = errors
    .slice(0, MOST_FAULTS_IN_MESSAGE)
    .map((each) => `${each.at}: ${each.message}`);
  if (errors.length > listed.length) listed.push('More faults follow these.');
  const hint = dialectOf(request) === 'gen3' && RETRY_WORDS[status];
  const message = (errors.length > 1 ? listed.join('\n') : detail) + (hint ? ` (${hint})` : '');
  void reply
    .status(status === 409 ? 400 : status)
    .type('application/json')
    .send(JSON.stringify({ message }));
}
