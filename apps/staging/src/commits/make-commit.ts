import type { ChangesetRequested, CommitMode } from '#contracts';
import type { ObjectStore, ProjectTransaction } from '#platform';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { Decision } from '../changesets/decision.js';
import { projectDictionary } from '../dictionaries/dictionary-queries.js';
import type { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { readLife } from '../life/project-life.js';
import { submittedLosses } from '../life/submitted-records.js';
import { liveRecords, newestCommit } from './commit.entity.js';
import { findChanges } from './find-changes.js';
import { nextCommit } from './next-commit.js';
import type { NewCommit, TypeChanges } from './next-commit.js';
import { writeFirstLoad } from './write-first-load.js';
import { writeVersions } from './write-versions.js';

type Made = { commit: NewCommit; changes: TypeChanges[] };
type Refused = Pick<Decision, 'findings'> & Required<Pick<Decision, 'failure'>>;

/**
 * Writes staged chunks as the project's next commit, which the caller then records under its lock.
 * It writes nothing if it would empty the project unasked, or delete what has been submitted.
 */
export async function makeCommit(
  tx: ProjectTransaction,
  request: ChangesetRequested,
  mode: CommitMode,
  chunks: StagedChunkEntity[],
  objects: ObjectStore,
  dictionaries: DictionaryStore,
): Promise<Made | Refused> {
  const previous = await newestCommit(tx);
  const live = liveRecords(previous);
  const number = (previous?.number ?? 0) + 1;
  const written = live === 0 ? await writeFirstLoad(tx, number, chunks, objects) : undefined;
  const compared = written ? [] : await findChanges(tx, mode, chunks, live, objects);
  const changes = written ?? compared;
  const keepsAny = changes.some(
    ({ created, updated, unchanged }) => created + updated + unchanged > 0,
  );
  if (mode === 'replace' && !keepsAny && !request.allow_empty) return { failure: 'empty_replace' };
  const { submittedCommit } = await readLife(tx);
  if (submittedCommit > 0 && changes.some(({ deleted }) => deleted > 0)) {
    const dictionary = await dictionaries.load(tx, previous!.dictionaryHash);
    const first = request.submissions[0]?.[0];
    const findings = await submittedLosses(tx, submittedCommit, dictionary, first ?? 0);
    // Findings belong to a submission, and a replace can have none.
    if (findings.length > 0)
      return { failure: 'submitted_records', findings: first ? findings : [] };
  }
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
