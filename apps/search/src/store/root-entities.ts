import type { Properties } from '#contracts';
import { PROGRAM_TYPE, PROJECT_TYPE, own } from '#dictionary';
import type { Property } from '#dictionary';
import { rootRecords } from '#gdc';
import type { Entity, Field, Relation } from '../engine/model.js';
import { literal } from '../engine/sql.js';
import { ownFields } from './record-entity.js';
import type { Scope } from './record-entity.js';
import type { Readable } from './snapshot.js';
import { SQL_TYPES, storageOf } from './storage.js';
import { fromJson } from './tables.js';

type RootType = typeof PROGRAM_TYPE | typeof PROJECT_TYPE;

const ALWAYS: Record<RootType, Record<string, Property>> = {
  program: { name: { type: 'string' } },
  project: {
    code: { type: 'string' },
    name: { type: 'string' },
    state: { type: 'string' },
    released: { type: 'boolean' },
  },
};

/** Auth keeps projects and programs, so their rows are written into the statement. */
export function rootEntities(scope: Scope, below: [string, Relation][]): Record<RootType, Entity> {
  const { projects } = scope;
  const onePerProgram = [...new Map(projects.map((each) => [each.project.program, each])).values()];
  const byProgram = {
    near: (row: string) => `${row}.program`,
    far: (row: string) => `${row}.program`,
  };
  const project: Entity = {
    ...rootRows(PROJECT_TYPE, projects, scope),
    relations: () =>
      new Map([...below, [PROGRAM_TYPE, { to: program, many: false, ...byProgram }]]),
  };
  const program: Entity = {
    ...rootRows(PROGRAM_TYPE, onePerProgram, scope),
    relations: () => new Map([[PROJECT_TYPE, { to: project, many: true, ...byProgram }]]),
  };
  return { project, program };
}

function rootRows(type: RootType, projects: Readable[], scope: Scope): Omit<Entity, 'relations'> {
  const rows = projects.map(({ project, copy, life }) => {
    const { id, properties } = rootRecords(project, life)[type];
    return `(${copy}, ${project.id}::UBIGINT, ${literal(id)}, ${literal(project.program)}, ${literal(storable(properties))})`;
  });
  const defined = scope.dictionaries.flatMap(({ types }) =>
    Object.entries(own(types, type)?.properties ?? {}),
  );
  const fields = [...Object.entries(ALWAYS[type]), ...defined].map(
    ([name, property]): [string, Field] => {
      const { kind, many } = storageOf(property);
      const text = (row: string): string =>
        `(${row}.properties ${kind === 'json' ? '->' : '->>'} ${literal(name)})`;
      const sql = (row: string): string =>
        many
          ? `nullif(${fromJson(text(row), `${SQL_TYPES[kind]}[]`)}, [])`
          : `TRY_CAST(${text(row)} AS ${SQL_TYPES[kind]})`;
      return [name, { kind, many, sql, property }];
    },
  );
  return {
    name: type,
    rows: `(FROM (VALUES ${rows.join()}) AS roots (project, key, id, program, properties))`,
    fields: new Map([
      ...fields,
      ...ownFields(scope).filter(([name]) => type === PROJECT_TYPE || name === 'id'),
    ]),
  };
}

function storable(properties: Properties): string {
  return JSON.stringify(properties, (_, value: unknown) =>
    typeof value === 'string' ? value.replace(/[\0\p{Cs}]/gu, '\ufffd') : value,
  );
}
