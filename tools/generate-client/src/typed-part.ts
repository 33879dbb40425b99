import { hash } from 'node:crypto';

type Entries = Record<string, unknown>;

export interface ApiDocument {
  openapi: string;
  paths: Entries;
  components: { schemas: Entries };
}

const PROSE = new Set(['description', 'summary', 'example', 'operationId']);

/** The native API without its prose, so that only a change of types changes the client. */
export function typedPart({ openapi, paths, components }: ApiDocument): ApiDocument {
  const native = bare(sorted(paths, (path) => path.startsWith('/api/v1/')));
  const used = new Set<string>();
  const gather = (part: unknown): void => {
    for (const [, name] of JSON.stringify(part).matchAll(/#\/components\/schemas\/(\w+)/g)) {
      if (!used.has(name!) && used.add(name!)) gather(components.schemas[name!]);
    }
  };
  gather([native, '#/components/schemas/Problem']);
  const schemas = bare(sorted(components.schemas, (name) => used.has(name)));
  return { openapi, paths: native, components: { schemas } };
}

/** The generated file names it, which lets a test see that it is stale without the generator. */
export function fingerprintOf(document: ApiDocument): string {
  return hash('sha256', JSON.stringify(typedPart(document))).slice(0, 16);
}

function sorted(entries: Entries, keep: (name: string) => boolean): Entries {
  const names = Object.keys(entries).filter(keep).sort();
  return Object.fromEntries(names.map((name) => [name, entries[name]]));
}

/** Also drops what the client adds or reads for every route: the key, and the problem. */
function bare(entries: Entries): Entries {
  const json = JSON.stringify(entries, (key, value: unknown) => {
    // A property of one of these names is described by an object.
    if (PROSE.has(key) && typeof value === 'string') return undefined;
    if (key === 'default' || key === 'tags') return undefined;
    if (key !== 'parameters' || !Array.isArray(value)) return value;
    return (value as { name: string }[]).filter(({ name }) => name !== 'Idempotency-Key');
  });
  return JSON.parse(json) as Entries;
}
