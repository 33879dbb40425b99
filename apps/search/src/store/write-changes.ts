import type { DuckDBConnection } from '@duckdb/node-api';
import type { Dictionary } from '#dictionary';
import { literal } from '../engine/sql.js';
import { projectOf } from './copies.js';
import type { Incoming, NewRows } from './incoming.js';
import { storageOf, subjectOf } from './storage.js';
import type { Subject } from './storage.js';
import { fromJson, keySql, readSlot } from './tables.js';
import type { Family, Made, Table } from './tables.js';

export interface Writing {
  project: number;
  family: Family;
  dictionary: Dictionary;
  incoming: Incoming;
  /** The changes are all of the project's records, and not a step from those that are here. */
  afresh: boolean;
}

/** Tables and columns only ever come, and each on its own, so a write that fails leaves them usable. */
export async function makeRoom(
  connection: DuckDBConnection,
  { family, incoming }: Writing,
  version: number,
): Promise<void> {
  const make = async (thing: Made, sql: string): Promise<void> => {
    if (thing.since !== undefined) return;
    await connection.run(sql);
    thing.since = version;
  };
  const { subjects } = family;
  await make(
    subjects,
    `CREATE TABLE ${subjects.name} (project INTEGER, key UBIGINT, id UUID, name VARCHAR)`,
  );
  for (const { table, columns } of incoming.rows.values()) {
    await make(
      table,
      `CREATE TABLE ${table.name} (project INTEGER, key UBIGINT, id UUID, subject UBIGINT)`,
    );
    for (const column of columns)
      await make(column, `ALTER TABLE ${table.name} ADD ${column.name} ${column.type}`);
  }
  for (const pair of incoming.linked.values()) {
    const edges = family.edgesFor(...pair);
    await make(
      edges,
      `CREATE TABLE ${edges.name} (project INTEGER, child UBIGINT, parent UBIGINT)`,
    );
  }
}

/** The statements that bring a project's rows up to date. They belong in one transaction. */
export function changeStatements(writing: Writing): string[] {
  const { project, family, dictionary, incoming, afresh } = writing;
  const subject = subjectOf(dictionary);
  const made = <Thing extends Made>(things: Map<string, Thing>): [string, Thing][] =>
    [...things].filter(([, { since }]) => since !== undefined);
  const [tables, edges] = [made(family.tables), made(family.edges)];
  const own = `project = ${project}`;
  const gone = (type: string): string =>
    `(SELECT ${keySql(project, 'id')} FROM removed WHERE type = ${literal(type)})`;
  const losing = tables.filter(([type]) => incoming.removedTypes.has(type));
  const statements = afresh
    ? [...tables, ...edges]
        .map(([, { name }]) => name)
        .concat(family.subjects.name)
        .map((name) => `DELETE FROM ${name} WHERE ${own}`)
    : [];

  statements.push('CREATE TEMPORARY TABLE touched (subject UBIGINT)');
  for (const [type, { name }] of losing) {
    const rows = `FROM ${name} WHERE ${own} AND key IN ${gone(type)}`;
    if (subject) statements.push(`INSERT INTO touched SELECT subject ${rows}`);
    statements.push(`DELETE ${rows}`);
    for (const [, links] of edges.filter(([pair]) => pair.startsWith(`${type} `)))
      statements.push(`DELETE FROM ${links.name} WHERE ${own} AND child IN ${gone(type)}`);
  }
  for (const [type, rows] of incoming.rows) {
    const subjectKey = subject
      ? keySql(project, folded(subject, nameSql(writing, rows.table, type, subject)))
      : 'NULL';
    const insert = insertRows(project, rows, subjectKey);
    for (const slice of rows.slices()) statements.push(`${insert} WHERE ${slice}`);
    if (subject && !afresh)
      statements.push(`INSERT INTO touched SELECT ${subjectKey} FROM ${rows.name} AS r`);
  }
  for (const [pair, types] of incoming.linked) {
    statements.push(`INSERT INTO ${family.edgesFor(...types).name}
      SELECT DISTINCT ${project}, ${keySql(project, 'child')}, ${keySql(project, 'parent')} FROM links WHERE pair = ${literal(pair)}`);
  }
  return subject ? [...statements, ...subjectStatements(writing, tables, subject)] : statements;
}

function insertRows(
  project: number,
  { table, columns, name }: NewRows,
  subjectKey: string,
): string {
  const names = ['project', 'key', 'id', 'subject', ...columns.map((column) => column.name)];
  const values = columns.map((column) =>
    column.type.endsWith('[]') ? fromJson(column.name, column.type) : column.name,
  );
  return `INSERT INTO ${table.name} (${names.join()})
    SELECT ${[project, keySql(project, 'id'), 'id::UUID', subjectKey, ...values].join()} FROM ${name} AS r`;
}

function nameSql(
  { dictionary }: Writing,
  table: Table,
  type: string,
  { property }: Subject,
): string {
  const slot = table.find(property, storageOf(dictionary.types[type]!.properties[property]!));
  return slot?.column.since === undefined ? 'NULL::VARCHAR' : readSlot(slot).sql('r');
}

function folded({ ignoresCase }: Subject, name: string): string {
  return ignoresCase ? `lower(nfc_normalize(${name}))` : name;
}

/** A subject exists while any record names it, under the first of its spellings. */
function subjectStatements(
  writing: Writing,
  tables: [string, Table][],
  subject: Subject,
): string[] {
  const { project, family, dictionary, afresh } = writing;
  const isTouched = (key: string): string =>
    `project = ${project} AND ${afresh || `${key} IN (FROM touched)`}`;
  const mentions = tables
    .filter(([type]) => type in dictionary.types)
    .map(
      ([type, table]) =>
        `SELECT subject, ${nameSql(writing, table, type, subject)} AS name FROM ${table.name} AS r WHERE ${isTouched('subject')}`,
    );
  if (mentions.length === 0) return [];
  return [
    `DELETE FROM ${family.subjects.name} WHERE ${isTouched('key')}`,
    `INSERT INTO ${family.subjects.name}
     SELECT ${project}, subject, md5('subject ${projectOf(project)} ' || ${folded(subject, 'min(name)')})::UUID, min(name)
     FROM (${mentions.join(' UNION ALL ')}) GROUP BY subject`,
  ];
}
