import { randomUUID } from 'node:crypto';
import { currentTrace, hasRole } from '#platform';
import type { ProjectTransaction, Tenant } from '#platform';
import { SUBMISSIONS_FOLDER, SubmissionEntity } from './submission.entity.js';

type Given = 'folder' | 'chunkSize' | 'dictionaryHash' | 'atomic' | 'dryRun';

export function newSubmissionFolder(projectId: number): string {
  return `${SUBMISSIONS_FOLDER}/${projectId}/${randomUUID()}`;
}

/** Gives it the project's next number. The caller holds `lockStaging`. */
export async function insertSubmission(
  { manager, projectId }: ProjectTransaction,
  tenant: Tenant,
  given: Pick<SubmissionEntity, Given> & Partial<SubmissionEntity>,
): Promise<SubmissionEntity> {
  const now = new Date();
  const submission = manager.create(SubmissionEntity, {
    projectId,
    number: ((await manager.maximum(SubmissionEntity, 'number', { projectId })) ?? 0) + 1,
    state: 'open',
    chunkSizes: null,
    load: null,
    steward: hasRole(tenant, 'steward'),
    reading: false,
    unreadable: false,
    operations: 0,
    processed: 0,
    puts: 0,
    deletes: 0,
    lost: 0,
    attempt: 0,
    errors: 0,
    warnings: 0,
    submittedBy: tenant.actor.id,
    receivedAt: now,
    sentAt: now,
    stateChangedAt: now,
    trace: currentTrace() ?? null,
    ...given,
  });
  await manager.insert(SubmissionEntity, submission);
  return submission;
}
