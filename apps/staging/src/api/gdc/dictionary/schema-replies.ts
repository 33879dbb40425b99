import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#contracts';
import { didYouMean } from '#dictionary';
import { gdcPrefixOf } from '#platform';
import { quote } from '#rules';
import { MEDIA_TYPES } from '../../../download.js';
import type { PublishedDictionary } from './published-dictionaries.js';

const TAKES_GZIP = /\bgzip\s*(,|$|;\s*q=(1|0\.0*[1-9]))/i;

export interface SchemaLinks {
  links: string[];
}

/** `base` is what stands between the caller's prefix and `_dictionary`. */
export function schemaLinks(
  { entries }: PublishedDictionary,
  request: FastifyRequest,
  base = '',
): SchemaLinks {
  const folder = `${gdcPrefixOf(request)}${base}/_dictionary`;
  return { links: [...entries.keys()].map((name) => `${folder}/${name}`) };
}

export function sendSchema(
  { entries }: PublishedDictionary,
  name: string,
  reply: FastifyReply,
): void {
  const entry = entries.get(name);
  if (!entry) throw notInDictionary(name, entries.keys());
  const gzipped = TAKES_GZIP.test(reply.request.headers['accept-encoding'] ?? '') && entry.gzipped;
  if (gzipped) reply.header('content-encoding', 'gzip');
  void reply
    .type(MEDIA_TYPES.json)
    .header('vary', 'accept-encoding')
    .send(gzipped || entry.json);
}

export function notInDictionary(name: string, known: Iterable<string>): Refusal {
  const message = `The dictionary has no ${quote(name)}.${didYouMean(name, known)}`;
  return new Refusal('not_found', 'unknown_type', message);
}
