import type { Entity, Field, Kind } from '../../engine/model.js';
import type { GdcIndex } from './views/index.js';

export interface MappingEntry {
  description: string;
  doc_type: GdcIndex;
  field: string;
  full: string;
  type: string;
}

export interface Mapping {
  _mapping: Record<string, MappingEntry>;
  defaults: string[];
  expand: string[];
  fields: string[];
  multi: string[];
  nested: string[];
}

const TYPES: Partial<Record<Kind, string>> = {
  integer: 'long',
  number: 'double',
  boolean: 'boolean',
};

/** Paths that are there for filters written for another index. The GDC's documents do not have them. */
const UNLISTED = /(^|\.)cases?\.(files|gene)$/;

/** Every object has an `id` for the engine's sake. The GDC shows it as `<type>_id`. */
export function leavesOf({ fields }: Entity): [string, Field][] {
  return [...fields].filter(([name]) => name !== 'id');
}

export function defaultFields(entity: Entity): string[] {
  return leavesOf(entity).flatMap(([name]) => (name === 'available_variation_data' ? [] : name));
}

export function mappingOf(index: GdcIndex, root: Entity): Mapping {
  const entries: MappingEntry[] = [];
  const [expand, nested]: [string[], string[]] = [[], []];
  const describe = (entity: Entity, prefix: string): void => {
    for (const [name, { kind, property }] of leavesOf(entity))
      entries.push({
        description: property?.description ?? '',
        doc_type: index,
        field: prefix + name,
        full: `${index}.${prefix}${name}`,
        type: TYPES[kind] ?? 'keyword',
      });
    for (const [name, { to, many }] of entity.relations()) {
      const path = prefix + name;
      if (UNLISTED.test(path) || (path === 'cases' && index !== 'files')) continue;
      expand.push(path);
      if (many) nested.push(path);
      describe(to, `${path}.`);
    }
  };
  describe(root, '');
  return {
    _mapping: Object.fromEntries(entries.map((entry) => [entry.full, entry])),
    defaults: defaultFields(root).sort(),
    expand: expand.sort(),
    fields: entries.map(({ field }) => field).sort(),
    multi: [],
    nested: nested.sort(),
  };
}
