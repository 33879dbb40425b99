import { Injectable } from '@nestjs/common';
import { notFound } from '#contracts';
import { Database, Signals } from '#platform';
import type { Page, PageQuery, ProjectTransaction } from '#platform';
import { ChangesetEntity } from '../changesets/changeset.entity.js';
import type { Failure } from '../changesets/changeset.entity.js';
import { newestFirst } from '../newest-first.js';
import { requireSubmission } from '../submissions/submission-reader.js';
import { isChecked } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { UploadEntity } from './upload.entity.js';

export const UPLOAD_STATUSES = ['receiving', 'reading', 'checking', 'done', 'failed'] as const;

export interface UploadStatus {
  upload: UploadEntity;
  status: (typeof UPLOAD_STATUSES)[number];
  failure: Failure | null;
  submission?: SubmissionEntity;
}

const WITHDRAWN: Failure = {
  code: 'withdrawn',
  message: 'It was withdrawn before it was committed.',
};

@Injectable()
export class UploadStatuses {
  constructor(
    private readonly database: Database,
    private readonly signals: Signals,
  ) {}

  get(projectId: number, id: string, waitSeconds: number): Promise<UploadStatus> {
    const load = async (tx: ProjectTransaction): Promise<UploadStatus> => {
      const upload = await tx.manager.findOneBy(UploadEntity, { projectId, id });
      if (!upload) throw notFound(`upload ${id}`);
      return statusOf(tx, upload);
    };
    const hasEnded = ({ status }: UploadStatus): boolean =>
      status === 'done' || status === 'failed';
    return this.signals.waitFor(projectId, waitSeconds, load, hasEnded);
  }

  list(projectId: number, query: PageQuery): Promise<Page<UploadStatus>> {
    return this.database.inProject(projectId, async (tx) => {
      const page = await newestFirst(tx.manager, UploadEntity, 'serial', { projectId }, query);
      const items: UploadStatus[] = [];
      for (const upload of page.items) items.push(await statusOf(tx, upload));
      return { ...page, items };
    });
  }
}

async function statusOf(tx: ProjectTransaction, upload: UploadEntity): Promise<UploadStatus> {
  const submission = upload.submission ? await requireSubmission(tx, upload.submission) : undefined;
  if (upload.status !== 'ended')
    return { upload, submission, status: upload.status, failure: null };
  if (submission && !isChecked(submission))
    return { upload, submission, status: 'checking', failure: null };
  const failure = upload.failure ?? (await failureInLedger(tx, submission!));
  return { upload, submission, status: failure ? 'failed' : 'done', failure };
}

async function failureInLedger(
  { manager }: ProjectTransaction,
  { load, dryRun, atomic, changesetId }: SubmissionEntity,
): Promise<Failure | null> {
  if (!load && !(dryRun && atomic)) return null;
  const { action, failure } = await manager.findOneByOrFail(ChangesetEntity, { id: changesetId! });
  if (action === 'withdraw') return WITHDRAWN;
  return dryRun && failure?.code === 'invalid_records' ? null : failure;
}
