import { CASE_TYPE } from '#dictionary';
import { textArray } from '#formats';
import { decodeCursor, pageOf } from '#platform';
import type { Page, PageQuery, ProjectTransaction } from '#platform';
import type { SubjectPage, SubjectView, UnregisteredCase } from './subject.dto.js';

const UUID_CURSOR = /^([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;
const LONGEST_LIST_COMPARED = 20_000;
const NEIGHBOURS = 100;

const OF_PROJECT = 'FROM subjects WHERE project_id = $1';

const UNREGISTERED = `
  WITH cases AS MATERIALIZED (
    SELECT record_id AS id, properties::json ->> 'submitter_id' AS name FROM record_versions
    WHERE project_id = $1 AND type = '${CASE_TYPE}' AND valid_to IS NULL
  ), missing AS (
    SELECT id, name AS submitter_id FROM cases
    WHERE NOT EXISTS (SELECT ${OF_PROJECT} AND submitter_id = name OFFSET 0)
  )
  SELECT (SELECT count(*)::integer FROM missing) AS total, ARRAY(
    SELECT to_json(missing) FROM missing WHERE $2::uuid IS NULL OR id > $2 ORDER BY id LIMIT $3
  ) AS rows`;

/** Undefined where the project has no list. Otherwise look-ups are held to the index from here on. */
export async function sizeOfList(tx: ProjectTransaction): Promise<number | undefined> {
  // Statistics from when the list was short would have each look-up scan it.
  const [list] = await tx.rows<{ total: number }>(
    `SELECT total, set_config('enable_seqscan', 'off', true) FROM subject_lists WHERE project_id = $1`,
    [tx.projectId],
  );
  return list?.total;
}

export async function subjectPage(tx: ProjectTransaction, query: PageQuery): Promise<SubjectPage> {
  const [after = ''] = query.cursor ? decodeCursor(query.cursor, /^(\P{Cc}+)$/u) : [];
  const total = await sizeOfList(tx);
  const rows = await tx.rows<SubjectView>(
    `SELECT submitter_id ${OF_PROJECT} AND submitter_id > $2 ORDER BY submitter_id LIMIT $3`,
    [tx.projectId, after, query.limit + 1],
  );
  const page = pageOf(rows, total ?? 0, query, (last) => last.submitter_id);
  return { enforced: total !== undefined, ...page };
}

export async function unregisteredCases(
  tx: ProjectTransaction,
  query: PageQuery,
): Promise<Page<UnregisteredCase>> {
  const [after = null] = query.cursor ? decodeCursor(query.cursor, UUID_CURSOR) : [];
  if ((await sizeOfList(tx)) === undefined) return { total: 0, items: [], next: null };
  const [found] = await tx.rows<{ total: number; rows: UnregisteredCase[] }>(UNREGISTERED, [
    tx.projectId,
    after,
    query.limit + 1,
  ]);
  return pageOf(found!.rows, found!.total, query, ({ id }) => id);
}

export function registeredAmong(tx: ProjectTransaction, ids: string[]): Promise<string[]> {
  return idsFrom(tx, `${OF_PROJECT} AND submitter_id = ANY ($2::text[])`, ids);
}

/** What the ids may be slips for: all of a short list, and their neighbours in a long one. */
export function subjectsNear(
  tx: ProjectTransaction,
  ids: string[],
  total: number,
): Promise<string[]> {
  if (total <= LONGEST_LIST_COMPARED) return idsFrom(tx, OF_PROJECT);
  const side = (comparison: string, order: string): string =>
    `(SELECT submitter_id ${OF_PROJECT} AND submitter_id ${comparison} given ORDER BY 1 ${order} LIMIT ${NEIGHBOURS})`;
  const spellings = ids.flatMap((id) => [id.trim(), id.toUpperCase(), id.toLowerCase()]);
  return idsFrom(
    tx,
    `FROM unnest($2::text[]) AS given, LATERAL (${side('<', 'DESC')} UNION ALL ${side('>=', 'ASC')}) AS near`,
    [...new Set(spellings)],
  );
}

async function idsFrom(tx: ProjectTransaction, source: string, ids?: string[]): Promise<string[]> {
  const parameters = ids ? [tx.projectId, textArray(ids, String)] : [tx.projectId];
  const rows = await tx.rows<SubjectView>(`SELECT submitter_id ${source}`, parameters);
  return rows.map(({ submitter_id }) => submitter_id);
}
