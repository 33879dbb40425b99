import type { ObjectStore, ProjectTransaction } from '#platform';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { TypeChanges } from './next-commit.js';
import { addVersions, setCommit } from './write-versions.js';

const UNIQUE_VIOLATION = '23505';

/**
 * For a project with no live records. One submission of puts then has nothing to be compared with,
 * and names each record once. Undefined, with nothing written, for any other changeset.
 */
export async function writeFirstLoad(
  tx: ProjectTransaction,
  commit: number,
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
): Promise<TypeChanges[] | undefined> {
  const isPlain = ({ submission, counts }: StagedChunkEntity): boolean =>
    submission === chunks[0]!.submission && counts!.deletes === 0;
  if (chunks.length < 2 || !chunks.every(isPlain)) return undefined;
  await setCommit(tx, commit);
  await tx.run('SAVEPOINT first_load');
  try {
    await addVersions(
      tx,
      chunks.map((chunk) => ({ chunk })),
      objects,
    );
  } catch (error) {
    // A file can be too long for its rows to have been compared with each other.
    if ((error as { code?: string }).code !== UNIQUE_VIOLATION) throw error;
    await tx.run('ROLLBACK TO first_load');
    return undefined;
  }
  return tx.rows<TypeChanges>(
    `SELECT type, count(*)::integer AS created, 0 AS updated, 0 AS deleted, 0 AS unchanged
     FROM record_versions WHERE project_id = $1 AND valid_from = $2 AND valid_from > 0 GROUP BY type`,
    [tx.projectId, commit],
  );
}
