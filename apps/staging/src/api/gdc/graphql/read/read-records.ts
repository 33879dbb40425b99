import { PROGRAM_TYPE } from '#dictionary';
import { shelvesOf } from './key-lookup.js';
import { LiveRecord, isRootType } from './live-record.js';
import { byPlace } from './reading.js';
import type { Reading } from './reading.js';
import { RecordSql } from './record-sql.js';
import { ONE_HOLDER, holderRows, recordSources } from './related-sql.js';
import { namedAmong } from './scope.js';
import type { ReadableProject, Scope } from './scope.js';
import { isMatchOn } from './selection.js';
import type { Ordering, Relation, Selection } from './selection.js';
import { Statement, nameOfProject, unionOf } from './statement.js';

interface RecordRow {
  place: number;
  project_id: number;
  type: string;
  record_id: string;
  properties: string;
}

// A page fills soon when many targets fit a path, and a nested list has few rows to walk from.
const FEW_TARGETS = { nested: 0, page: 1000, all: 50_000 };

const NO_ROWS = `SELECT 0 AS project_id, '' AS type, NULL::uuid AS record_id, '' AS properties WHERE false`;

/** A page of records for each holder, in one statement. */
export async function listRecords(
  reading: Reading,
  selection: Selection,
  relation: Relation,
  holders: LiveRecord[],
): Promise<LiveRecord[][]> {
  const { scope, budget, shown } = reading;
  const statement = new Statement(projectsToRead(scope, selection, relation, holders));
  const first = Math.min(selection.first, budget.rows.left + 1);
  const { offset } = selection;
  const known = knownCount(statement.projects, selection, relation);
  if (known !== undefined && Math.min(first, known - offset) > budget.rows.left)
    budget.rows.spend(first);

  const order = orderBy(statement, selection.order);
  const records = found(statement, scope, selection, relation, () => {
    return `${order} ${statement.page({ first: first + offset, offset: 0 })}`;
  });
  const rows = await reading.fetch<RecordRow>(
    statement,
    `SELECT holder.place, page.* FROM ${holdersOf(statement, relation, holders)}, LATERAL (
       SELECT * FROM (${records}) AS found ${order} ${statement.page({ first, offset })}
     ) AS page`,
    'octet_length(properties)',
  );
  return byPlace(holders.length, rows, ({ project_id, type, record_id, properties }) => {
    if (type === PROGRAM_TYPE) return scope.program(record_id);
    shown.add(project_id);
    return new LiveRecord(type, record_id, properties, [scope.project(project_id)]);
  });
}

export async function countRecords(
  reading: Reading,
  selection: Selection,
  relation: Relation,
  holders: LiveRecord[],
): Promise<number[]> {
  const statement = new Statement(projectsToRead(reading.scope, selection, relation, holders));
  const known = knownCount(statement.projects, selection, relation);
  if (known !== undefined) return [known];
  const unpaged = { ...selection, first: Infinity };
  const records = found(statement, reading.scope, unpaged, relation, () => 'OFFSET 0');
  const rows = await reading.run<{ count: number }>(
    statement,
    `SELECT (SELECT count(*)::int FROM (${records}) AS found) AS count
     FROM ${holdersOf(statement, relation, holders)} ORDER BY place`,
  );
  return rows.map(({ count }) => count);
}

function found(
  statement: Statement,
  scope: Scope,
  selection: Selection,
  relation: Relation,
  tail: () => string,
): string {
  const readsAll =
    selection.first === Infinity || selection.order.some(({ name }) => name !== 'id');
  const few = FEW_TARGETS[relation.is !== 'none' ? 'nested' : readsAll ? 'all' : 'page'];
  const sources = recordSources(new RecordSql(statement, scope, few), selection, relation, tail);
  const records = sources.length > 0 ? unionOf(sources) : NO_ROWS;
  // Two links can lead to the same record.
  const mayRepeat = relation.is === 'links' && sources.length > 1;
  return mayRepeat ? `SELECT DISTINCT * FROM (${records}) AS linked` : records;
}

function holdersOf(statement: Statement, relation: Relation, holders: LiveRecord[]): string {
  return relation.is === 'none' ? ONE_HOLDER : holderRows(statement, holders);
}

function projectsToRead(
  scope: Scope,
  { types, conditions }: Selection,
  relation: Relation,
  holders: LiveRecord[],
): ReadableProject[] {
  // What is true of a program depends on all its projects.
  if (types.length === 1 && types[0] === PROGRAM_TYPE) return scope.projects;
  if (relation.is !== 'none') return [...new Set(holders.flatMap(({ projects }) => projects))];
  const named = conditions.find((each) => isMatchOn('project_id', each));
  return named ? namedAmong(scope.projects, named.values) : scope.projects;
}

/** The newest commits say how many records there are, as long as nothing filters them. */
function knownCount(
  projects: ReadableProject[],
  { types, conditions }: Selection,
  relation: Relation,
): number | undefined {
  const isFiltered = conditions.some((each) => !isMatchOn('project_id', each));
  if (relation.is !== 'none' || isFiltered || types.some(isRootType)) return undefined;
  return shelvesOf(projects, types).reduce(
    (sum, { project, type }) => sum + project.totals[type]!,
    0,
  );
}

/** The id breaks ties, so that pages neither overlap nor skip. JSON numbers sort as numbers. */
function orderBy(statement: Statement, order: Ordering[]): string {
  const keys = order.map(({ name, direction }) => {
    if (name === 'id') return `record_id ${direction}`;
    if (name === 'type') return `type COLLATE "C" ${direction}`;
    if (name === 'project_id') return `${nameOfProject(statement, 'project_id')} ${direction}`;
    const value = `properties::jsonb -> ${statement.value(name, 'text')}`;
    return `nullif(${value}, 'null') ${direction} NULLS LAST`;
  });
  return `ORDER BY ${[...keys, 'record_id', 'project_id'].join(', ')}`;
}
