import type { Dictionary, Property, RecordType } from '#dictionary';
import { compileGenomics } from '#gdc';
import type { Entity, Field, Kind, OfRow } from '../../../engine/model.js';
import { literal } from '../../../engine/sql.js';
import type { Catalogue } from '../../../store/snapshot.js';
import { NO_PAIRS, sqlType, united, view } from './view.js';
import type { Fields, Pairs, Relations } from './view.js';

const KINDS: Partial<Record<Property['type'], Kind>> = {
  integer: 'integer',
  number: 'number',
  boolean: 'boolean',
};

let builtIn: Dictionary | undefined;

function emptyEntity(name: string, properties: Record<string, Property> = {}): Entity {
  const text: Property = { type: 'string' };
  const fields = Object.entries({ id: text, project_id: text, ...properties }).map(
    ([each, property]): [string, Field] => {
      const shape = { kind: KINDS[property.type] ?? 'text', many: property.many !== undefined };
      return [each, { ...shape, property, sql: () => `NULL::${sqlType(shape)}` }];
    },
  );
  return view(
    name,
    '(SELECT 0::UBIGINT AS key, 0 AS project, NULL::VARCHAR AS program WHERE false)',
    fields,
  );
}

/** The key of a record among those of several types. */
export function typedKey(type: string, key: string): string {
  return `hash(${literal(type)}, ${key})`;
}

/**
 * The types and links of the caller's graph projects. The built-in dictionary is always among
 * them, so that the usual fields are known, and empty, to a caller who has no such records.
 */
export class Graph {
  private readonly definitions = new Map<string, RecordType>();
  private readonly parentTypes = new Map<string, Set<string>>();
  private readonly backrefs = new Map<string, string>();

  constructor(private readonly catalogue: Catalogue | undefined) {
    builtIn ??= compileGenomics().dictionary;
    const own = catalogue?.projects.flatMap(({ dictionary }) => dictionary ?? []) ?? [];
    for (const { types } of new Set([...own, builtIn]))
      for (const [type, definition] of Object.entries(types)) {
        if (!this.definitions.has(type)) this.definitions.set(type, definition);
        const parents = this.parentTypes.get(type) ?? new Set();
        this.parentTypes.set(type, parents);
        for (const { target, backref } of Object.values(definition.links ?? {})) {
          parents.add(target);
          this.backrefs.set(`${type} ${target}`, backref);
        }
      }
  }

  types(test: (definition: RecordType) => boolean): string[] {
    return [...this.definitions].flatMap(([type, definition]) => (test(definition) ? type : []));
  }

  has(type: string): boolean {
    return this.definitions.has(type);
  }

  parentsOf(type: string): string[] {
    return [...(this.parentTypes.get(type) ?? [])];
  }

  /** What a parent calls its children of this type. Undefined where the two are not linked. */
  backref(child: string, parent: string): string | undefined {
    return this.backrefs.get(`${child} ${parent}`);
  }

  entity(type: string): Entity {
    const stored = this.catalogue?.entities.get(type);
    const usual = emptyEntity(
      type,
      (builtIn?.types[type] ?? this.definitions.get(type))?.properties,
    );
    return stored ? { ...stored, fields: new Map([...usual.fields, ...stored.fields]) } : usual;
  }

  /** A type's records as objects of a document: their properties, and the id as `<type>_id`. */
  node(type: string, relations?: () => Relations, more: Fields = []): Entity {
    const { rows, fields } = this.entity(type);
    const own = [...fields].flatMap(([name, field]): [string, Field][] => {
      if (name === 'project_id' || name === 'type') return [];
      return name === 'id' ? ['id', `${type}_id`].map((each) => [each, field]) : [[name, field]];
    });
    const withNode = `(SELECT g_r.*, g_r.key AS g_node FROM ${rows} g_r)`;
    return view(type, withNode, [...own, ...more], relations);
  }

  /** From children to their parents, by direct links. */
  links(child: string, parent: string): Pairs {
    const { catalogue } = this;
    const children = catalogue?.entities.get(child);
    const relation =
      children && catalogue?.entities.has(parent) && catalogue.parents(child, parent);
    if (!relation) return NO_PAIRS;
    const { near, far, pairs, to } = relation;
    const isKey = (side: OfRow): boolean => side('r') === 'r.key';
    if (pairs && isKey(near) && isKey(far)) return pairs;
    const joins = pairs
      ? `JOIN ${pairs} g_l ON g_l.near = ${near('g_c')} JOIN ${to.rows} g_p ON g_l.far = ${far('g_p')}`
      : `JOIN ${to.rows} g_p ON ${near('g_c')} = ${far('g_p')}`;
    return `(SELECT g_c.key AS near, g_p.key AS far FROM ${children.rows} g_c ${joins})`;
  }

  /** From records to their ancestors of one type, by every chain of links that repeats no type. */
  ancestors(type: string, ancestor: string): Pairs {
    return this.climb([type], ancestor, (_, key) => key);
  }

  /** The same from several types, whose records go by `typedKey`. */
  typedAncestors(types: string[], ancestor: string): Pairs {
    return this.climb(types, ancestor, typedKey);
  }

  // Each type is one named step, so the text grows with the links and not with the chains.
  private climb(types: string[], ancestor: string, keyOf: typeof typedKey): Pairs {
    const steps: string[] = [];
    const names = new Map<string, string | undefined>();
    const stepOf = (type: string): string | undefined => {
      if (names.has(type)) return names.get(type);
      names.set(type, undefined);
      const ways = this.parentsOf(type).map((parent) => {
        const links = this.links(type, parent);
        if (links === NO_PAIRS || parent === ancestor) return links;
        const above = stepOf(parent);
        if (!above) return NO_PAIRS;
        return `(SELECT g_a.near, g_b.far FROM ${links} g_a JOIN ${above} g_b ON g_a.far = g_b.near)`;
      });
      const pairs = united(ways);
      if (pairs === NO_PAIRS) return undefined;
      names.set(type, `g_step${steps.length}`);
      steps.push(`g_step${steps.length} AS ${pairs}`);
      return names.get(type);
    };
    const ends = types.flatMap((type) => {
      const step = stepOf(type);
      return step
        ? `SELECT DISTINCT ${keyOf(type, 'g_s.near')} AS near, g_s.far FROM ${step} g_s`
        : [];
    });
    return ends.length > 0 ? `(WITH ${steps.join(', ')} ${ends.join(' UNION ALL ')})` : NO_PAIRS;
  }
}
