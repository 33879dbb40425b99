import type { FastifyRequest } from 'fastify';
import { NOT_A_RECORD, Refusal } from '#contracts';
import type { Dialect, DocumentMap, Properties, SubmittedDocument } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { JsonLimits } from '#formats';
import { formatOf, readDocuments } from '#gdc';
import { dialectOf } from '#platform';
import type { Bodies } from '#platform';

/** The body of a request for a program or a project, which are the roots of a graph. */
export interface RootDocument {
  document: SubmittedDocument;
  dialect: Dialect;
  limits: JsonLimits;
}

export interface RootEntity {
  /** Empty where none was given. */
  type: string;
  given: Properties;
  source: DocumentMap;
}

/** Reads every cell as text, and finds fault with nothing. */
export const NO_DICTIONARY: Dictionary = { name: '', version: '', types: {}, code_lists: {} };

export async function rootDocumentOf(
  request: FastifyRequest,
  bodies: Bodies,
): Promise<RootDocument> {
  const text = (await bodies.small(request)).toString();
  return {
    document: { name: null, format: formatOf(request.headers['content-type']), text },
    dialect: dialectOf(request),
    limits: bodies.jsonLimits,
  };
}

export function readRoot(
  { document, dialect, limits }: RootDocument,
  dictionary: Dictionary,
): RootEntity {
  const request = { intent: 'upsert', dialect, bulk: false } as const;
  const { operations, sources } = readDocuments([document], request, dictionary, limits);
  const [first] = operations;
  if (!first || operations.length > 1 || first.layout.type === NOT_A_RECORD) {
    const found = operations.length === 1 ? 'something else' : operations.length;
    const message = `Send one entity: a JSON object, an array of one, or a table with one row. The body holds ${found}.`;
    throw new Refusal('invalid', 'invalid_request', message);
  }
  const { layout, values } = first;
  const given = Object.fromEntries(layout.properties.map((name, index) => [name, values[index]]));
  return { type: layout.type, given, source: sources[0]! };
}
