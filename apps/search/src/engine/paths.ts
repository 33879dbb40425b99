import { invalidInput } from '#contracts';
import { hintAt, nearest } from '#dictionary';
import type { Entity, Field, Relation } from './model.js';

export interface Path {
  relations: Relation[];
  field: Field;
}

/** A path with its parts by name: those of the relations, and then the field's. */
export interface NamedPath extends Path {
  names: string[];
}

/** Relations lead in circles, and each step is a join. */
const MAX_STEPS = 12;

export function resolvePath(entity: Entity, path: string): NamedPath | undefined {
  const relations: Relation[] = [];
  const names: string[] = [];
  let rest = path;
  while (relations.length <= MAX_STEPS) {
    const here = relations.at(-1)?.to ?? entity;
    const field = here.fields.get(rest);
    if (field) return { relations, field, names: [...names, rest] };
    const dot = rest.indexOf('.');
    const relation = dot > 0 && here.relations().get(rest.slice(0, dot));
    if (!relation) break;
    relations.push(relation);
    names.push(rest.slice(0, dot));
    rest = rest.slice(dot + 1);
  }
  return undefined;
}

export function requirePath(entity: Entity, path: string): NamedPath {
  return resolvePath(entity, path) ?? refuse('unknown_field', path, whyUnknown(entity, path));
}

function whyUnknown(entity: Entity, path: string): string {
  const names = path.split('.');
  let [here, steps] = [entity, 0];
  while (steps < MAX_STEPS && here.relations().has(names[steps] ?? ''))
    here = here.relations().get(names[steps++]!)!.to;
  const below = (name: string): string => [...names.slice(0, steps), name].join('.');
  if (steps === names.length)
    return `This is a group of fields. Name one of them, such as ${JSON.stringify(below('id'))}.`;
  const [wrong = '', ...rest] = names.slice(steps);
  const near = nearest(wrong, (rest.length > 0 ? here.relations() : here.fields).keys());
  const meant = near && below([near, ...rest].join('.'));
  const hint = meant && resolvePath(entity, meant) ? hintAt(meant) : '';
  return `${entity.name} has no such field.${hint}`;
}

export function refuse(code: string, path: string, message: string): never {
  throw invalidInput(code, [{ at: path.slice(0, 300), message }]);
}

export function hasSeveral({ relations, field }: Path): boolean {
  return field.many || relations.some(({ many }) => many);
}

export function idSql(entity: Entity, row: string): string {
  return entity.fields.get('id')!.sql(row);
}

export interface Chain {
  /** The joined tables, for a FROM. */
  from: string;
  /** What equals `near` of the first relation. */
  link: string;
  /** The alias of the last entity's row. */
  leaf: string;
}

/** Joins one or more relations, with aliases that cannot hide `row`. */
export function chain(relations: Relation[], row: string): Chain {
  const found: Chain = { from: '', link: '', leaf: '' };
  relations.forEach(({ to, near, far, pairs }, step) => {
    const leaf = `${row.replace(/\W/g, '')}_${step}`;
    const link = pairs ? `${leaf}p.near` : `(${far(leaf)})`;
    const on = step === 0 ? '' : `ON ${link} = (${near(found.leaf)})`;
    const tables = pairs
      ? `${pairs} ${leaf}p ${on} JOIN ${to.rows} ${leaf} ON (${far(leaf)}) = ${leaf}p.far`
      : `${to.rows} ${leaf} ${on}`;
    found.from += step === 0 ? tables : ` JOIN ${tables}`;
    found.link ||= link;
    found.leaf = leaf;
  });
  return found;
}
