import { Refusal } from '#contracts';
import type { ProjectTransaction } from '#platform';
import type { ReleaseView } from './life.dto.js';
import type { Life } from './project-life.js';

type Row = Omit<ReleaseView, 'released_at'> & { released_at: Date };

const COLUMNS = 'name, number, commit, open_mutations, released_at, released_by';

// A record that came and went between two releases is no change.
const CHANGED = `SELECT WHERE
  EXISTS (SELECT FROM record_versions WHERE project_id = $1 AND valid_from > $2 AND valid_from > 0 AND valid_to IS NULL) OR
  EXISTS (SELECT FROM record_versions WHERE project_id = $1 AND valid_to > $2 AND valid_to > 0 AND valid_from + 0 <= $2)`;

function viewOf(row: Row): ReleaseView {
  return { ...row, released_at: row.released_at.toISOString() };
}

/** Newest first. */
export async function listReleases(
  tx: ProjectTransaction,
  limit: number,
  before?: number,
): Promise<ReleaseView[]> {
  const rows = await tx.rows<Row>(
    `SELECT ${COLUMNS} FROM releases WHERE project_id = $1 AND ($2::integer IS NULL OR number < $2)
     ORDER BY number DESC LIMIT $3`,
    [tx.projectId, before ?? null, limit],
  );
  return rows.map(viewOf);
}

export async function insertRelease(
  tx: ProjectTransaction,
  release: Omit<ReleaseView, 'released_at'>,
): Promise<void> {
  const { name, number, commit, open_mutations, released_by } = release;
  await tx.run(
    `INSERT INTO releases (project_id, ${COLUMNS}) VALUES ($1, $2, $3, $4, $5, clock_timestamp(), $6)`,
    [tx.projectId, name, number, commit, open_mutations, released_by],
  );
}

/** Refuses unless the project may be released, and has something new to show. */
export async function requireReleasable(tx: ProjectTransaction, life: Life): Promise<void> {
  const { release } = life;
  if (!life.releasable) {
    const message =
      'The project is not releasable. A release makes single records public, so an admin has to allow it first.';
    throw new Refusal('conflict', 'not_releasable', message);
  }
  if (release && release.openMutations !== life.openMutations) return;
  if (await tx.run(CHANGED, [tx.projectId, release?.commit ?? 0])) return;
  const message = release
    ? `Nothing has changed since release ${release.name}.`
    : 'The project has no records to release.';
  throw new Refusal('conflict', 'nothing_to_release', message);
}

/** The wanted name if it is free. Without one: 1.0, 2.0 and so on, past any that are taken. */
export async function nameRelease(
  tx: ProjectTransaction,
  number: number,
  wanted?: string,
): Promise<string> {
  for (let major = number; ; major++) {
    const name = wanted ?? `${major}.0`;
    const isTaken = await tx.run(
      'SELECT FROM releases WHERE project_id = $1 AND lower(name) = lower($2)',
      [tx.projectId, name],
    );
    if (!isTaken) return name;
    if (wanted) {
      const message = `The project has a release ${wanted}. A release never changes, so choose another name.`;
      throw new Refusal('conflict', 'release_exists', message);
    }
  }
}
