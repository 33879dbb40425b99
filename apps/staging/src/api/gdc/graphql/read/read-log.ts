import { MAX_INT32 } from '#platform';
import type { LiveRecord } from './live-record.js';
import { ROLE_OF, typeOfRole } from './log-entry.js';
import type { LogEntry, LogRow } from './log-entry.js';
import { byPlace } from './reading.js';
import type { Reading } from './reading.js';
import { ONE_HOLDER, holderRows } from './related-sql.js';
import { idsOf, namedAmong } from './scope.js';
import type { ReadableProject } from './scope.js';
import type { Ordering, Page } from './selection.js';
import { Statement, allOf, nameOfProject, pinned } from './statement.js';

export interface LogFilter {
  id?: string;
  quick_search?: string;
  committed_by?: string;
  type?: string;
  state?: string;
  is_dry_run?: boolean;
  closed?: boolean;
  committable?: boolean;
  program?: string;
  project?: string;
  project_id?: string[];
  entities?: string[];
  related_cases?: string[];
}

export interface LogSelection extends Page {
  filter: LogFilter;
  order: Ordering[];
}

const COMMITTABLE = `(dry_run AND NOT closed AND committed_by IS NULL AND state = 'SUCCEEDED')`;
const COLUMNS = `id, project_id, intent, state, dry_run, closed, ${COMMITTABLE} AS committable,
  committed_by, commit_number, submitted_by, received_at`;

const mapped = (statement: Statement, of: (role: string) => string): string => {
  const names = Object.entries(ROLE_OF).map(([intent, role]) => [intent, of(role)]);
  return `(${statement.value(JSON.stringify(Object.fromEntries(names)), 'jsonb')} ->> intent)`;
};

export const LOG_ORDERS = new Map<string, (statement: Statement) => string>([
  ['id', () => 'id'],
  ['created_datetime', () => 'received_at'],
  ['submitter', () => 'submitted_by'],
  ['state', () => 'state'],
  ['role', (statement) => mapped(statement, String)],
  ['type', (statement) => mapped(statement, typeOfRole)],
  ['project_id', (statement) => nameOfProject(statement, 'project_id')],
  ['program', (statement) => nameOfProject(statement, 'program')],
  ['project', (statement) => nameOfProject(statement, 'code')],
]);

/** With `holders`, the transactions that changed each of them. */
export async function listLog(
  reading: Reading,
  { filter, order, first, offset }: LogSelection,
  holders?: LiveRecord[],
): Promise<LogEntry[][]> {
  const statement = new Statement(projectsToRead(reading, filter, holders));
  const keys = order.map(
    ({ name, direction }) => `${LOG_ORDERS.get(name)!(statement)} ${direction}`,
  );
  const orderBy = `ORDER BY ${keys.join(', ')}`;
  const tail = `${orderBy} ${statement.page({ first: first + offset, offset: 0 })}`;
  const rows = await reading.fetch<LogRow & { place: number; project_id: number }>(
    statement,
    `SELECT holder.place, page.* FROM ${holders ? holderRows(statement, holders) : ONE_HOLDER}, LATERAL (
       SELECT * FROM (${entries(statement, filter, !!holders, tail)}) AS found
       ${orderBy} ${statement.page({ first, offset })}
     ) AS page`,
    '0',
  );
  // Many records share one transaction, whose documents must then be read only once.
  const byId = new Map<number, LogEntry>();
  return byPlace(holders?.length ?? 1, rows, (row) => {
    reading.shown.add(row.project_id);
    if (!byId.has(row.id))
      byId.set(row.id, { ...row, owner: reading.scope.project(row.project_id) });
    return byId.get(row.id)!;
  });
}

export async function countLog(
  reading: Reading,
  { filter }: LogSelection,
  holders?: LiveRecord[],
): Promise<number[]> {
  const statement = new Statement(projectsToRead(reading, filter, holders));
  const rows = await reading.run<{ count: number }>(
    statement,
    `SELECT (SELECT count(*)::int FROM (${entries(statement, filter, !!holders, 'OFFSET 0')}) AS found) AS count
     FROM ${holders ? holderRows(statement, holders) : ONE_HOLDER} ORDER BY place`,
  );
  return rows.map(({ count }) => count);
}

function projectsToRead(
  { scope }: Reading,
  { project_id: named, program, project: code }: LogFilter,
  holders?: LiveRecord[],
): ReadableProject[] {
  const all = holders ? [...new Set(holders.flatMap(({ projects }) => projects))] : scope.projects;
  const fits = (name: string, wanted = name): boolean =>
    name.toLowerCase() === wanted.toLowerCase();
  return (named ? namedAmong(all, named) : all).filter(
    ({ project }) => fits(project.program, program) && fits(project.code, code),
  );
}

function entries(statement: Statement, filter: LogFilter, ofHolder: boolean, tail: string): string {
  const commits = [];
  if (ofHolder) commits.push(commitsThatChanged('ARRAY[holder.kind]', 'ARRAY[holder.id]'));
  if (filter.entities) {
    const types = new Set(statement.projects.flatMap(({ totals }) => Object.keys(totals)));
    const ids = statement.uuids(filter.entities);
    commits.push(commitsThatChanged(statement.value([...types], 'text[]'), ids));
  }
  const source =
    commits.length === 0
      ? `transactions WHERE ${pinned('project_id', 'home')}`
      : `(${commits.join(' INTERSECT ')}) AS changed, LATERAL (
           SELECT * FROM transactions
           WHERE project_id = home AND ${pinned('commit_number', 'changed.number')} AND commit_number > 0 OFFSET 0
         ) AS entry WHERE true`;
  const projects = statement.value(idsOf(statement.projects), 'int[]');
  return `
    SELECT found.* FROM unnest(${ofHolder ? 'holder.homes' : projects}) AS home, LATERAL (
      SELECT ${COLUMNS} FROM ${source} AND ${conditionsOf(statement, filter)} ${tail}
    ) AS found ${ofHolder ? `WHERE home = ANY (${projects})` : ''}`;
}

function commitsThatChanged(types: string, ids: string): string {
  return `SELECT DISTINCT unnest(ARRAY[valid_from, valid_to]) AS number FROM record_versions
    WHERE project_id = home AND type = ANY (${types}) AND record_id = ANY (${ids})`;
}

function conditionsOf(statement: Statement, filter: LogFilter): string {
  const equals = (column: string, value: unknown, type: string): string[] =>
    value === undefined ? [] : [`${column} = ${statement.value(value, type)}`];
  const { type, related_cases: cases } = filter;
  return allOf([
    ...equals('id', serialOf(filter.id), 'int'),
    ...equals('id', serialOf(filter.quick_search), 'int'),
    ...equals('committed_by', serialOf(filter.committed_by), 'int'),
    ...equals('state', filter.state, 'text'),
    ...equals('dry_run', filter.is_dry_run, 'boolean'),
    ...equals('closed', filter.closed, 'boolean'),
    ...equals(COMMITTABLE, filter.committable, 'boolean'),
    ...(type === undefined ? [] : [`intent = ANY (${statement.value(intentsOf(type), 'text[]')})`]),
    ...(cases ? [`related_cases && ${statement.uuids(cases)}`] : []),
  ]);
}

/** A role names a type too. */
function intentsOf(type: string): string[] {
  return Object.entries(ROLE_OF)
    .filter(([, role]) => role === type || typeOfRole(role) === type)
    .map(([intent]) => intent);
}

/** Null, which equals nothing, for text that is no transaction's id. */
function serialOf(text: string | undefined): number | null | undefined {
  if (text === undefined) return undefined;
  return /^\s*\d+\s*$/.test(text) && Number(text) <= MAX_INT32 ? Number(text) : null;
}
