import { hash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { z } from 'zod';
import { DIALECTS } from '#contracts';
import type { InputFault } from '#contracts';
import { graphDictionarySchema } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { checkGraph } from './check-graph.js';
import { sizeWithinLimits } from './extent.js';
import { GEN3_TYPES, hasGen3Files } from './gen3.js';
import { readNode } from './read-node.js';
import type { ResolvedNode } from './read-node.js';
import { readSources } from './read-sources.js';
import type { Sources } from './read-sources.js';
import { References } from './references.js';
import { Report, Spot } from './report.js';
import { stemOf } from './schema-folder.js';
import { name } from './shapes.js';

export { isSingleFileForm } from './read-sources.js';

/** Served beside the types, as they were written. */
const SHARED_FILES = ['_definitions', '_terms', '_settings', 'metaschema'];
const NODE_KEYS = /^(properties|links|category|\$ref.*)$/;
// Fields at the root of GraphQL, and an entry beside the types.
const RESERVED_TYPES = ['node', 'datanode', 'viewer', 'transaction_log', 'metaschema'];

const typeName = name.refine((id) => !RESERVED_TYPES.includes(id), 'This name is reserved');
const heading = graphDictionarySchema.pick({ name: true, version: true }).extend({
  dialect: z.enum(DIALECTS, `It must be one of ${DIALECTS.join(', ')}`).optional(),
});

export interface DictionaryHeading {
  name: unknown;
  version: unknown;
  /** Detected where it is not given. */
  dialect?: unknown;
}

export interface CompiledDictionary {
  dictionary: Dictionary;
  /** Gzipped JSON: each type's resolved schema and the shared files, by name. */
  schemas: Uint8Array;
  /** What the files say that has no effect. */
  warnings: InputFault[];
}

/** Compiles files in the GDC or Gen3 format, or refuses them with every fault found. */
export function compileDictionary(
  given: DictionaryHeading,
  files: Record<string, unknown>,
): CompiledDictionary {
  const report = new Report();
  const named = new Spot(report, (path) => path.join('.')).read(heading, given);
  const sources = readSources(files, report);
  const references = new References(sources, report);
  const { resolved, unreadable } = resolveNodes(sources, references, report);
  const dialect =
    named?.dialect ?? (hasGen3Files(sources) || references.hasNamedKeys ? 'gen3' : 'gdc');
  for (const [id, schema] of dialect === 'gen3' ? Object.entries(GEN3_TYPES) : []) {
    const spot = new Spot(report, () => `Gen3's built-in type ${id}`);
    if (!resolved.has(id)) resolved.set(id, { schema, spot, incomplete: false });
  }
  const schemas = Object.fromEntries([
    ...[...resolved].map(([id, { schema }]) => [id, schema] as const),
    ...[...sources]
      .map(([file, content]) => [stemOf(file), content] as const)
      .filter(([stem]) => SHARED_FILES.includes(stem)),
  ]);
  sizeWithinLimits(schemas, 'files');

  const nodes = new Map([...resolved].map(([id, node]) => [id, readNode(node, dialect)]));
  checkGraph(nodes, unreadable, report);
  report.throwIfBroken();

  const json = JSON.stringify(schemas);
  const dictionary = graphDictionarySchema.parse({
    name: given.name,
    version: given.version,
    types: Object.fromEntries([...nodes].map(([id, { type }]) => [id, type])),
    graph: { dialect, schemas_hash: hash('sha256', json) },
  });
  return { dictionary, schemas: gzipSync(json), warnings: report.warnings };
}

function resolveNodes(
  sources: Sources,
  references: References,
  report: Report,
): { resolved: Map<string, ResolvedNode>; unreadable: Set<string> } {
  const resolved = new Map<string, ResolvedNode>();
  const unreadable = new Set<string>();
  for (const [file, content] of sources) {
    if (file.startsWith('_') || SHARED_FILES.includes(stemOf(file))) continue;
    if (!content) {
      unreadable.add(stemOf(file));
    } else if (!Object.keys(content).some((key) => NODE_KEYS.test(key))) {
      report.warn(file, 'It has no properties, links or category, so it defines no type.');
    } else {
      const schema = references.resolveFile(file);
      const spot = new Spot(report, (path) => references.origin(file, path));
      const id = spot.at('id').read(typeName, schema.id);
      const incomplete = [schema, schema.properties].some((map) => references.isIncomplete(map));
      if (id && id !== stemOf(file))
        report.warn(`${file}, id`, `The type is called ${id}, which is not the name of its file.`);
      if (id && resolved.has(id)) report.refuse(`${file}, id`, `Another file has the id ${id}.`);
      if (id && !resolved.has(id)) resolved.set(id, { schema, spot, incomplete });
      else unreadable.add(stemOf(file));
    }
  }
  return { resolved, unreadable };
}
