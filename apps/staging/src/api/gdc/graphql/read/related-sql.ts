import { CASE_TYPE } from '#dictionary';
import { targetOf } from '../schema/catalogue.js';
import type { LinkMember } from '../schema/catalogue.js';
import { edgesToChildren, edgesToParents, isEdgeOf, propertiesOf, walk } from './graph-sql.js';
import { isRootType } from './live-record.js';
import type { LiveRecord } from './live-record.js';
import { COLUMNS, isBetweenRoots } from './record-sql.js';
import type { RecordSql } from './record-sql.js';
import { typesOnWayUp } from './routes.js';
import { idsOf } from './scope.js';
import type { Condition, Relation, Selection } from './selection.js';
import type { Statement } from './statement.js';

/** In place of `holderRows`, for a root field. */
export const ONE_HOLDER = '(SELECT 1 AS place) AS holder';

/** The records that hold a nested field, as rows named `holder`. */
export function holderRows(statement: Statement, holders: LiveRecord[]): string {
  const column = (type: string, of: (holder: LiveRecord) => string): string =>
    statement.value(holders.map(of), `${type}[]`);
  return `(
    SELECT place::int, id, kind, homes::int[] FROM unnest(
      ${column('uuid', ({ id }) => id)}, ${column('text', ({ type }) => type)},
      ${column('text', ({ projects }) => `{${idsOf(projects).join()}}`)}
    ) WITH ORDINALITY AS given (id, kind, homes, place)
  ) AS holder`;
}

/** Queries whose rows together are a field's records. `tail` orders and limits each of them. */
export function recordSources(
  sql: RecordSql,
  { types, conditions }: Selection,
  relation: Relation,
  tail: () => string,
): string[] {
  switch (relation.is) {
    case 'none': {
      const [roots, stored] = [types.filter(isRootType), types.filter((t) => !isRootType(t))];
      return [
        ...(roots.length > 0 ? [sql.roots(COLUMNS, roots, conditions)] : []),
        ...(stored.length > 0 ? [sql.stored(stored, conditions, tail())] : []),
      ];
    }
    case 'links':
      return relation.links
        .filter((link) => types.includes(targetOf(link)))
        .map((link) =>
          isRootType(targetOf(link))
            ? linkedRoots(sql, link, conditions)
            : inEachHome(sql, linked(sql.statement, link), targetOf(link), conditions, tail()),
        );
    case 'related cases':
      return casesAbove(sql, relation.from).map((ids) =>
        inEachHome(sql, ids, CASE_TYPE, conditions, tail()),
      );
  }
}

function linked(statement: Statement, link: LinkMember): string {
  const isOfLink = isEdgeOf(statement, link);
  return link.direction === 'up'
    ? `SELECT parent_id AS record_id FROM ${edgesToParents('home', 'holder.id')} AS edge WHERE ${isOfLink}`
    : `SELECT child_id AS record_id FROM ${edgesToChildren('home', 'holder.id')} AND ${isOfLink}`;
}

function linkedRoots(sql: RecordSql, link: LinkMember, conditions: Condition[]): string {
  const roots = `${sql.roots(COLUMNS, [targetOf(link)], conditions)} AND projects && holder.homes`;
  if (isBetweenRoots(link)) return roots;
  return `${roots} AND record_id IN (
    SELECT linked.* FROM unnest(holder.homes) AS home, LATERAL (${linked(sql.statement, link)} OFFSET 0) AS linked)`;
}

/** As in the reply to a transaction, a case is not related to itself. */
function casesAbove(sql: RecordSql, type: string): string[] {
  if (type === CASE_TYPE) return [];
  return sql.byDictionary().map((projects) => {
    const route = {
      rise: typesOnWayUp(projects[0]!.dictionary, type, CASE_TYPE),
      turn: [],
      fall: [],
    };
    const homes = sql.statement.value(idsOf(projects), 'int[]');
    const start = `SELECT home, holder.id, holder.kind WHERE home = ANY (${homes})`;
    return `SELECT record_id FROM (${walk(sql.statement, start, route, CASE_TYPE)}) AS reached`;
  });
}

/** `ids` selects a `record_id` within the holder's project, which it knows as `home`. */
function inEachHome(
  sql: RecordSql,
  ids: string,
  type: string,
  conditions: Condition[],
  tail: string,
): string {
  const kind = sql.statement.value(type, 'text');
  const where = sql.where(conditions, { alias: 'related', types: [type], project: 'homes.home' });
  return `
    SELECT found.* FROM unnest(holder.homes) AS homes (home), LATERAL (
      SELECT ${COLUMNS} FROM (
        SELECT home AS project_id, ${kind} AS type, record_id,
          ${propertiesOf('home', kind, 'named.record_id')} AS properties
        FROM (${ids}) AS named
      ) AS related WHERE ${where} ${tail}
    ) AS found`;
}
