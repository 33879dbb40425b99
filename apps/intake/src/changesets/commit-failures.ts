import type { SubmissionEntity } from '../submissions/submission.entity.js';
import type { ChangesetEntity, Failure } from './changeset.entity.js';

const MESSAGES = {
  empty_replace: 'No record is staged, so a replace would delete all live data.',
  incomplete_replace:
    'Some records could not be processed, and a replace would delete their live versions. Reject, then submit again.',
  processing_failed: 'It failed on our side and changed nothing. Try again.',
  earlier_commit_failed: 'A commit that was asked for before this one failed.',
};

export function failure(code: keyof typeof MESSAGES): Failure {
  return { code, message: MESSAGES[code] };
}

/** Why these processed submissions must not be committed as asked, if anything. */
export function commitObstacle(
  { action, allowEmpty }: Pick<ChangesetEntity, 'action' | 'allowEmpty'>,
  submissions: SubmissionEntity[],
): Failure | undefined {
  if (action !== 'replace') return undefined;
  if (submissions.some(({ lost }) => lost > 0)) return failure('incomplete_replace');
  return !allowEmpty && submissions.every(({ puts }) => puts === 0)
    ? failure('empty_replace')
    : undefined;
}
