import type { ChangesetRequested, CommitMode } from '#contracts';
import type { ObjectStore, ProjectTransaction } from '#platform';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import { liveRecords, newestCommit } from './commit.entity.js';
import { findChanges } from './find-changes.js';
import { nextCommit } from './next-commit.js';
import type { NewCommit, TypeChanges } from './next-commit.js';
import { writeFirstLoad } from './write-first-load.js';
import { writeVersions } from './write-versions.js';

/**
 * Writes staged chunks as the project's next commit, which the caller then records under its lock.
 * Undefined, with nothing written, for a replace that would empty the project unasked.
 */
export async function makeCommit(
  tx: ProjectTransaction,
  request: ChangesetRequested,
  mode: CommitMode,
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
): Promise<{ commit: NewCommit; changes: TypeChanges[] } | undefined> {
  const previous = await newestCommit(tx);
  const live = liveRecords(previous);
  const number = (previous?.number ?? 0) + 1;
  const written = live === 0 ? await writeFirstLoad(tx, number, chunks, objects) : undefined;
  const compared = written ? [] : await findChanges(tx, mode, chunks, live, objects);
  const changes = written ?? compared;
  const keepsAny = changes.some(
    ({ created, updated, unchanged }) => created + updated + unchanged > 0,
  );
  if (mode === 'replace' && !keepsAny && !request.allow_empty) return undefined;
  const commit = nextCommit(previous, changes, {
    projectId: tx.projectId,
    changesetId: request.changeset,
    mode,
    submissions: request.submissions,
    dictionaryHash: (await projectDictionary(tx)).hash,
    committedBy: request.requested_by,
  });
  if (!written) await writeVersions(tx, number, compared, chunks, objects);
  return { commit, changes };
}
