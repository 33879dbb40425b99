import type { Entity, Relation } from '../engine/model.js';
import { linkFieldsOf } from '#rules';
import { fieldName, ownFields, recordEntity, visibleRows } from './record-entity.js';
import type { Scope } from './record-entity.js';
import type { Catalogue } from './snapshot.js';
import { subjectOf } from './storage.js';
import type { Subject } from './storage.js';

/** For a dataset, whose records are linked by their values, or a native dictionary, whose share a subject. */
export function tableCatalogue(scope: Scope): Catalogue {
  const dictionary = scope.dictionaries[0]!;
  const types = [...new Set(scope.dictionaries.flatMap((each) => Object.keys(each.types)))];
  const subject = subjectOf(dictionary);
  const related = new Map<string, Map<string, Relation>>();
  const relationsOf = (type: string): Map<string, Relation> =>
    related.get(type) ?? related.set(type, new Map()).get(type)!;
  const entities = new Map<string, Entity>();
  if (subject) entities.set(subject.type, subjectEntity(subject, scope, relationsOf(subject.type)));
  for (const type of types)
    entities.set(
      type,
      recordEntity(type, scope, () => relationsOf(type)),
    );

  const link = (
    child: Entity,
    parent: Entity,
    { near, far }: Pick<Relation, 'near' | 'far'>,
    many: boolean,
    via: string,
  ): void => {
    const add = (from: Entity, relation: Relation): void => {
      const relations = relationsOf(from.name);
      const { name } = relation.to;
      relations.set(
        relations.has(name) || from === relation.to ? `${name}_by_${via}` : name,
        relation,
      );
    };
    add(child, { to: parent, many: false, near, far });
    if (child !== parent) add(parent, { to: child, many, near: far, far: near });
  };
  for (const type of subject ? types : []) {
    const ends = { near: (row: string) => `${row}.subject`, far: (row: string) => `${row}.key` };
    link(entities.get(type)!, entities.get(subject!.type)!, ends, true, subject!.property);
  }
  for (const { type, field, to } of linkFieldsOf(dictionary)) {
    const [child, parent] = [entities.get(type)!, entities.get(to.type)!];
    const ends = {
      near: (row: string) => child.fields.get(fieldName(field))!.sql(row),
      far: (row: string) => parent.fields.get(fieldName(to.property))!.sql(row),
    };
    link(child, parent, ends, to.relationship === 'many_to_one', field);
  }
  return {
    projects: scope.projects,
    main: dictionary.dataset?.main ?? subject?.type ?? types[0]!,
    entities,
    route: (from, to) => shortestRoute(entities.get(from), to),
    parents: () => undefined,
  };
}

function subjectEntity(
  { type, property }: Subject,
  scope: Scope,
  relations: Map<string, Relation>,
): Entity {
  const [described] = Object.values(scope.dictionaries[0]!.types);
  const name = {
    kind: 'text',
    many: false,
    sql: (row: string) => `${row}.name`,
    property: described!.properties[property],
  } as const;
  return {
    name: type,
    rows: visibleRows(scope.family.subjects.name, scope),
    fields: new Map([...ownFields(scope), [fieldName(property), name]]),
    relations: () => relations,
  };
}

function shortestRoute(from: Entity | undefined, to: string): string[] | undefined {
  const routes = new Map<Entity, string[]>(from ? [[from, []]] : []);
  for (const [entity, route] of routes) {
    if (entity.name === to) return route;
    for (const [name, relation] of entity.relations())
      if (!routes.has(relation.to)) routes.set(relation.to, [...route, name]);
  }
  return undefined;
}
