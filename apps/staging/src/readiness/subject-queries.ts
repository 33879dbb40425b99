import type { Properties, RecordReference } from '#contracts';
import { textArray, uuidArray } from '#formats';
import type { Subject } from '#gdc';
import type { ProjectTransaction } from '#platform';
import type { LinkedRecord } from '#rules';

const ROWS_AT_ONCE = 1000;
const LIVE = 'FROM record_versions WHERE project_id = $1 AND valid_to IS NULL';

const SUBJECTS = `
  SELECT record_id AS id, type, properties ${LIVE} AND type = $2 AND record_id >= $3 ORDER BY record_id`;

// Each look-up is a lateral subquery, which leaves the planner one way whatever its statistics say.
const FAMILIES = `
  SELECT subject.id AS subject, member.id, member.type,
    CASE WHEN member.id = subject.id THEN subject.properties ELSE (
      SELECT properties ${LIVE} AND type = member.type AND record_id = member.id LIMIT 1
    ) END AS properties,
    CASE WHEN member.type = 'aliquot' THEN (
      SELECT ARRAY[valid_from, submission, position] FROM record_versions
      WHERE project_id = $1 AND type = member.type AND record_id = member.id ORDER BY valid_from LIMIT 1
    ) END AS arrival
  FROM (${SUBJECTS} OFFSET 0) AS subject, LATERAL (
    WITH RECURSIVE family AS (
      SELECT subject.id, subject.type
      UNION
      SELECT edge.* FROM family, LATERAL (
        SELECT child_id, child_type FROM record_links
        WHERE family.type = ANY ($6) AND parent_id = family.id AND project_id = $1 AND child_type = ANY ($5) OFFSET 0
      ) AS edge
    ) SELECT * FROM family WHERE id = subject.id OR type = ANY ($4)
  ) AS member
  ORDER BY subject.id`;

/** Only ids and values are sorted, and Postgres does that on disk where they are many. */
const sharing = (fields: number): string => {
  const values = Array.from(
    { length: fields },
    (_, index) => `nullif(lower(btrim(document ->> ($5::text[])[${index + 1}])), '')`,
  );
  return `
    SELECT id, type, (
        SELECT properties ${LIVE} AND type = grouped.type AND record_id = grouped.id LIMIT 1
      ) AS properties, json_build_object('count', holders - 1, 'name', other) AS twins
    FROM (
      SELECT id, type, count(*) OVER (PARTITION BY value) AS holders,
        coalesce(lag(name) OVER same, lead(name) OVER same) AS other
      FROM (
        SELECT id, type, coalesce(document ->> 'submitter_id', id::text) COLLATE "C" AS name,
          (${values.join(' || chr(31) || ')}) COLLATE "C" AS value
        FROM (SELECT record_id AS id, type, properties::jsonb AS document ${LIVE} AND type = ANY ($4) OFFSET 0) AS live
        OFFSET 0
      ) AS valued
      WHERE value IS NOT NULL WINDOW same AS (PARTITION BY value ORDER BY name)
    ) AS grouped
    WHERE holders > 1 AND (type, id) >= ($2, $3) ORDER BY type, id`;
};

const LISTED = `
  SELECT live.* FROM unnest($2::uuid[], $3::text[]) AS wanted (id, type), LATERAL (
    SELECT record_id AS id, type, properties::json ${LIVE} AND type = wanted.type AND record_id = wanted.id LIMIT 1
  ) AS live`;

interface Row extends RecordReference {
  properties: string;
  subject?: string;
  arrival?: number[] | null;
  twins?: Subject['twins'];
}

/** The types of the descendants to read, of those to pass through, and of the parents of these. */
export interface Descent {
  wanted: string[];
  children: string[];
  parents: string[];
}

/** The live records of one type from an id on, each with its descendants. */
export async function* families(
  tx: ProjectTransaction,
  from: RecordReference,
  { wanted, children, parents }: Descent,
): AsyncGenerator<Subject[]> {
  // With stale statistics the planner would rather sort a whole type than follow the key.
  await tx.run('SET LOCAL enable_seqscan = off; SET LOCAL enable_sort = off');
  if (wanted.length === 0) await declare(tx, SUBJECTS, from);
  else await declare(tx, FAMILIES, from, wanted, children, parents);
  await tx.run('RESET enable_seqscan; RESET enable_sort');

  let subjects: Subject[] = [];
  for await (const rows of fetchAll(tx)) {
    for (const row of rows) {
      // A subject comes first among its rows, as the start of the recursion.
      if ((row.subject ?? row.id) === row.id) subjects.push({ ...recordOf(row), below: [] });
      else subjects.at(-1)!.below.push({ ...recordOf(row), arrival: row.arrival ?? undefined });
    }
    // More of the last one's descendants may follow.
    if (subjects.length > 1) yield subjects.slice(0, -1);
    subjects = subjects.slice(-1);
  }
  if (subjects.length > 0) yield subjects;
}

/** The live records of the types that have all the fields, with the same values as another. */
export async function* twins(
  tx: ProjectTransaction,
  from: RecordReference,
  types: string[],
  fields: string[],
): AsyncGenerator<Subject[]> {
  await declare(tx, sharing(fields.length), from, types, fields);
  for await (const rows of fetchAll(tx))
    yield rows.map((row) => ({ ...recordOf(row), below: [], twins: row.twins }));
}

export function liveRecords(
  tx: ProjectTransaction,
  wanted: RecordReference[],
): Promise<LinkedRecord[]> {
  return tx.rows<LinkedRecord>(LISTED, [
    tx.projectId,
    uuidArray(wanted, ({ id }) => id),
    textArray(wanted, ({ type }) => type),
  ]);
}

async function declare(
  tx: ProjectTransaction,
  sql: string,
  { type, id }: RecordReference,
  ...more: string[][]
): Promise<void> {
  await tx.run(`DECLARE subjects NO SCROLL CURSOR FOR ${sql}`, [tx.projectId, type, id, ...more]);
}

/** A caller that stops early must read no other subjects in its transaction. */
async function* fetchAll(tx: ProjectTransaction): AsyncGenerator<Row[]> {
  for (let more = true; more;) {
    const rows = await tx.rows<Row>(`FETCH ${ROWS_AT_ONCE} FROM subjects`);
    more = rows.length === ROWS_AT_ONCE;
    yield rows;
  }
  await tx.run('CLOSE subjects');
}

function recordOf({ id, type, properties }: Row): LinkedRecord {
  return { id, type, properties: JSON.parse(properties) as Properties };
}
