import type { ChangesetRequested, CommitMode } from '#contracts';
import type { ObjectStore, ProjectTransaction } from '#platform';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import { CommitEntity, liveRecords, newestCommit } from './commit.entity.js';
import { findChanges } from './find-changes.js';
import { writeVersions } from './write-versions.js';

export const CHANGE_KINDS = ['created', 'updated', 'deleted', 'unchanged'] as const;

/**
 * Applies staged chunks as the project's next commit. The caller holds the project's lock.
 * Undefined, with nothing written, for a replace that would empty the project unasked.
 */
export async function makeCommit(
  tx: ProjectTransaction,
  request: ChangesetRequested,
  mode: CommitMode,
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
): Promise<CommitEntity | undefined> {
  const previous = await newestCommit(tx);
  const number = (previous?.number ?? 0) + 1;
  const changes = await findChanges(tx, mode, chunks, liveRecords(previous), objects);
  const keepsAny = changes.some(
    ({ created, updated, unchanged }) => created + updated + unchanged > 0,
  );
  if (mode === 'replace' && !keepsAny && !request.allow_empty) return undefined;
  await writeVersions(tx, number, changes, chunks, objects);

  const counts = { created: 0, updated: 0, deleted: 0, unchanged: 0 };
  const totals = { ...previous?.totals };
  for (const ofType of changes) {
    for (const kind of CHANGE_KINDS) counts[kind] += ofType[kind];
    totals[ofType.type] = (totals[ofType.type] ?? 0) + ofType.created - ofType.deleted;
  }
  const commit: CommitEntity = {
    projectId: tx.projectId,
    number,
    changesetId: request.changeset,
    mode,
    submissions: request.submissions,
    dictionaryHash: (await projectDictionary(tx)).hash,
    ...counts,
    totals,
    changesSoFar:
      (previous?.changesSoFar ?? 0) + counts.created + 2 * counts.updated + counts.deleted,
    committedBy: request.requested_by,
    committedAt: new Date(),
  };
  // Last, because it takes the commit feed's lock, which all projects share.
  await tx.manager.insert(CommitEntity, commit);
  return commit;
}
