import { passedCount } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { isCommit } from './changeset.entity.js';
import type { ChangesetEntity, Failure } from './changeset.entity.js';

const MESSAGES = {
  empty_replace: 'No record is staged, so a replace would delete all live data.',
  incomplete_replace:
    'Some records could not be processed, and a replace would delete their live versions. Reject, then submit again.',
  processing_failed: 'It failed on our side and changed nothing. Try again.',
  earlier_commit_failed: 'A commit that was asked for before this one failed.',
  unreadable_upload: 'A file could not be read as a whole, so nothing was committed.',
  invalid_records:
    'Some records have errors, and these records are committed together or not at all.',
  dictionary_changed:
    "The project's dictionary has changed since these records were checked. Reject, then submit again.",
  project_locked:
    'The project is in review or submitted, so it takes no changes until a steward opens or releases it.',
  submitted_records: 'It would delete records that have been submitted or released.',
  too_large:
    'These linked records are too many for one commit. Withdraw some, and commit in parts.',
};

export function failure(code: keyof typeof MESSAGES, blamed: number[] = []): Failure {
  const where =
    blamed.length > 0 ? ` See the findings of submission ${blamed.slice(0, 10).join(', ')}.` : '';
  return { code, message: MESSAGES[code] + where };
}

export function hasFailedRecords(submission: SubmissionEntity): boolean {
  return passedCount(submission) < submission.operations;
}

/** Why these processed submissions must not be committed as asked, if anything. */
export function commitObstacle(
  { action, allowEmpty }: Pick<ChangesetEntity, 'action' | 'allowEmpty'>,
  submissions: SubmissionEntity[],
): Failure | undefined {
  if (!isCommit(action) && action !== 'load') return undefined;
  const numbersOf = (isBlamed: (submission: SubmissionEntity) => boolean): number[] =>
    submissions.filter(isBlamed).map(({ number }) => number);
  const unreadable = numbersOf((each) => each.unreadable);
  if (unreadable.length > 0) return failure('unreadable_upload', unreadable);
  const invalid = numbersOf((each) => each.atomic !== null && hasFailedRecords(each));
  if (invalid.length > 0) return failure('invalid_records', invalid);
  if (action !== 'replace') return undefined;
  if (submissions.some(({ lost }) => lost > 0)) return failure('incomplete_replace');
  return !allowEmpty && submissions.every(({ puts }) => puts === 0)
    ? failure('empty_replace')
    : undefined;
}
