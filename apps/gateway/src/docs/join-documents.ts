import type { OpenAPIObject } from '@nestjs/swagger';

type Paths = OpenAPIObject['paths'];
type Operation = NonNullable<Paths[string]['get']>;

const PROBLEM = {
  description: 'A refusal or a failure, as an RFC 9457 problem.',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
};
const IDEMPOTENCY_KEY = {
  name: 'Idempotency-Key',
  in: 'header',
  description:
    'Sending the same request with the same key within 24 hours returns the first result.',
  schema: { type: 'string', minLength: 1, maxLength: 255 },
} as const;

/** Joins the services' descriptions, and adds what holds for all of their routes. */
export function joinDocuments(documents: OpenAPIObject[]): OpenAPIObject {
  const paths: Paths = {};
  for (const [path, methods] of documents.flatMap((document) => Object.entries(document.paths))) {
    for (const [method, operation] of Object.entries(methods as Record<string, Operation>)) {
      paths[path] = { ...paths[path], [method]: withCommonParts(path, method, operation) };
    }
  }
  return {
    openapi: '3.0.3',
    info: {
      title: 'Accession',
      version: '1',
      description: 'Submit, check, commit and find biobank, clinical and genomic records.',
    },
    paths,
    components: {
      schemas: Object.fromEntries(
        documents.flatMap(({ components }) => Object.entries(components?.schemas ?? {})),
      ),
      securitySchemes: {
        bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
        basic: { type: 'http', scheme: 'basic' },
      },
    },
  };
}

function withCommonParts(path: string, method: string, operation: Operation): Operation {
  const { parameters: declared = [], responses, security = [] } = operation;
  // A handler that serves several paths cannot declare what only some of them have.
  const undeclared = [...path.matchAll(/\{(\w+)\}/g)]
    .map(
      ([, name]) =>
        ({ name: name!, in: 'path', required: true, schema: { type: 'string' } }) as const,
    )
    .filter(
      ({ name }) =>
        !declared.some((each) => 'in' in each && each.in === 'path' && each.name === name),
    );
  const parameters = [...undeclared, ...declared];
  const takesKey = method !== 'get' && security.length > 0;
  return {
    ...operation,
    security,
    parameters: takesKey ? [...parameters, IDEMPOTENCY_KEY] : parameters,
    responses: { ...responses, default: PROBLEM },
  };
}
