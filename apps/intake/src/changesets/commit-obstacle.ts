import type { SubmissionEntity } from '../submissions/submission.entity.js';
import type { ChangesetEntity, Failure } from './changeset.entity.js';

/** Why these processed submissions must not be committed as asked, if anything. */
export function commitObstacle(
  { action, allowEmpty }: Pick<ChangesetEntity, 'action' | 'allowEmpty'>,
  submissions: SubmissionEntity[],
): Failure | undefined {
  if (action !== 'replace') return undefined;
  if (submissions.some(({ lost }) => lost > 0)) {
    return {
      code: 'incomplete_replace',
      message:
        'Some records could not be processed, and a replace would delete their live versions. Reject, then submit again.',
    };
  }
  if (!allowEmpty && submissions.every(({ puts }) => puts === 0)) {
    return {
      code: 'empty_replace',
      message: 'No record is staged, so a replace would delete all live data.',
    };
  }
  return undefined;
}
