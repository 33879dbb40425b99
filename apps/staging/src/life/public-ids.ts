import type { ProjectTransaction } from '#platform';
import { quote } from '#rules';
import { Blocked } from './blocked.js';

const MOST_NAMED = 100;

const SHOWN = `FROM record_versions
  WHERE project_id = $1 AND valid_to IS NULL AND type IS DISTINCT FROM $2`;

// Row-level security hides other projects' rows, so this finds only our own.
const OURS = `(SELECT ctid FROM public_records WHERE record_id = record_versions.record_id)`;

// An id that another release is claiming makes this one wait for that to end. All claim in one
// order, so no two wait for each other.
const CLAIM = `
  INSERT INTO public_records (record_id, project_id, type, release)
  SELECT record_id, $1, type, $3 ${SHOWN} AND ${OURS} IS NULL ORDER BY record_id
  ON CONFLICT DO NOTHING`;

const RENEW = `UPDATE public_records SET release = $3 WHERE ctid = ANY (ARRAY(SELECT ${OURS} ${SHOWN}))`;

const CLASHES = `
  SELECT record_id AS id, type, properties::json ->> 'submitter_id' AS name
  ${SHOWN} AND ${OURS} IS NULL ORDER BY type, record_id LIMIT ${MOST_NAMED}`;

export interface Showing {
  release: number;
  /** A type that the release leaves out. */
  hiddenType: string | null;
  /** How many live records it shows. */
  records: number;
  isFirst: boolean;
}

/** Makes the ids that a release shows this project's own, or refuses if any is another's. */
export async function claimPublicIds(
  tx: ProjectTransaction,
  { release, hiddenType, records, isFirst }: Showing,
): Promise<void> {
  const values = [tx.projectId, hiddenType, release];
  const renewed = isFirst ? 0 : await tx.run(RENEW, values);
  const claimed = renewed < records ? await tx.run(CLAIM, values) : 0;
  const missing = records - renewed - claimed;
  if (missing <= 0) return;
  const clashes = await tx.rows<{ id: string; type: string; name: string | null }>(
    CLASHES,
    values.slice(0, 2),
  );
  const subject = missing === 1 ? '1 record has an id' : `${missing} records have ids`;
  throw new Blocked(
    'id_already_public',
    `${subject} that another project has made public. An id can be public in only one project.`,
    clashes.map(
      ({ id, type, name }) =>
        `The id ${id} of the ${type}${name === null ? '' : ` ${quote(name)}`} is public under another project.`,
    ),
  );
}
