import { invalidInput } from '#contracts';
import { hintAt, nearest, own } from '#dictionary';
import { resolvePath } from '../../engine/index.js';
import type { Entity, Kind } from '../../engine/model.js';
import { fieldName } from '../../store/record-entity.js';
import type { Scope } from './scope.js';

const EVERY_RECORD_HAS = ['id', 'project_id'];

/** A field under the name by which it was asked for. */
export interface Column {
  name: string;
  path: string;
  /** The parts of the path. */
  route: string[];
  field: string;
  kind: Kind;
  many: boolean;
}

/** The engine's path for `name`, for `type.name`, or for a path that is spelled out. */
export function pathOf(scope: Scope, name: string, at: string): string {
  const { entity } = scope;
  if (entity.fields.has(name)) return name;
  const [type = '', ...rest] = name.split('.');
  const route = routeTo(scope, type);
  const path = route ? [...route, ...rest].join('.') : name;
  if (resolvePath(entity, path)) return path;
  const message = `The type ${scope.type} has no field ${JSON.stringify(name)}.${hintFor(scope, name)}`;
  throw invalidInput('unknown_field', [{ at, message }]);
}

/** `id` comes first. With none `given`, so do the keys, and the type's own fields follow up to `most`. */
export function columnsOf(scope: Scope, given: string[] | undefined, most: number): Column[] {
  const asked = given?.length
    ? [...new Set(given)].flatMap((name) => namesFor(scope, name))
    : ownNames(scope).slice(0, most);
  return [...new Set(['id', ...asked])].map((name) => {
    const path = pathOf(scope, name, 'fields');
    const { relations, field, names } = resolvePath(scope.entity, path)!;
    const many = field.many || relations.some((relation) => relation.many);
    return { name, path, route: names.slice(0, -1), field: names.at(-1)!, kind: field.kind, many };
  });
}

/** The fields that name a record to people. A type that no dictionary has is named by its first. */
export function keysOf({ catalogue, type, entity }: Scope): string[] {
  const declared = catalogue.projects.flatMap(
    ({ dictionary }) => own(dictionary?.types, type) ?? [],
  );
  const isOwn = (name: string): boolean =>
    entity.fields.has(name) && !EVERY_RECORD_HAS.includes(name);
  if (declared.length === 0) return [...entity.fields.keys()].filter(isOwn).slice(0, 1);
  const keys = declared.flatMap(({ key, other_keys = [] }) => [...key, ...other_keys.flat()]);
  return [...new Set(keys)].map(fieldName).filter(isOwn);
}

export function ownNames(scope: Scope): string[] {
  const { fields } = scope.entity;
  const first = [...EVERY_RECORD_HAS, ...keysOf(scope)].filter((name) => fields.has(name));
  return [...new Set([...first, ...fields.keys()])];
}

function namesFor(scope: Scope, name: string): string[] {
  if (name === '*') return ownNames(scope);
  const type = name.slice(0, -'.*'.length);
  const entity = name.endsWith('.*') && scope.catalogue.entities.get(type);
  if (!entity) return [name];
  return ownNames({ ...scope, type, entity }).map((each) => `${type}.${each}`);
}

function routeTo({ catalogue, type }: Scope, to: string): string[] | undefined {
  if (to === type) return [];
  return catalogue.entities.has(to) ? catalogue.route(type, to) : undefined;
}

function hintFor(scope: Scope, name: string): string {
  const { entities } = scope.catalogue;
  const [first = '', ...rest] = name.split('.');
  if (rest.length > 0 && entities.has(first) && !routeTo(scope, first))
    return ` No link leads from it to ${first}.`;
  const last = rest.at(-1) ?? first;
  const related = [...entities].filter(([type]) => type !== scope.type && routeTo(scope, type));
  const namesIn = ([type, { fields }]: [string, Entity]): string[] =>
    [...fields.keys()].map((field) => `${type}.${field}`);
  const whole = (): string | undefined => nearest(name, related.flatMap(namesIn));
  const holder = related.find(([, { fields }]) => fields.has(last));
  const elsewhere = holder && `${holder[0]}.${last}`;
  const here = (): string | undefined => nearest(last, scope.entity.fields.keys());
  return hintAt(
    rest.length > 0 ? (whole() ?? here() ?? elsewhere) : (elsewhere ?? here() ?? whole()),
  );
}
