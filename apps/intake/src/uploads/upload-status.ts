import { Injectable } from '@nestjs/common';
import { notFound } from '#contracts';
import { Database, Signals } from '#platform';
import type { Page, PageQuery, ProjectTransaction } from '#platform';
import { ChangesetEntity } from '../changesets/changeset.entity.js';
import type { Failure } from '../changesets/changeset.entity.js';
import { newestFirst } from '../newest-first.js';
import { requireSubmission } from '../submissions/submission-reader.js';
import { isProcessed } from '../submissions/submission.entity.js';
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
  const read = async (): Promise<SubmissionEntity | undefined> =>
    upload.submission ? requireSubmission(tx, upload.submission) : undefined;
  const submission = await read();
  if (upload.status !== 'ended')
    return { upload, submission, status: upload.status, failure: null };
  const checking = { upload, submission, status: 'checking', failure: null } as const;
  if (submission && !isProcessed(submission)) return checking;

  // The ledger has the last word on a file set, and on a dry run of linked records.
  if (!upload.failure && (submission?.load || (submission?.dryRun && submission.atomic))) {
    const changeset = await tx.manager.findOneByOrFail(ChangesetEntity, {
      id: submission.changesetId!,
    });
    if (changeset.status === 'pending') return checking;
    const isFinding = submission.dryRun && changeset.failure?.code === 'invalid_records';
    const failure =
      changeset.action === 'withdraw' ? WITHDRAWN : isFinding ? null : changeset.failure;
    // Read again, since the changeset may have ended between the two.
    return { upload, submission: await read(), status: failure ? 'failed' : 'done', failure };
  }
  return {
    upload,
    submission,
    status: upload.failure ? 'failed' : 'done',
    failure: upload.failure,
  };
}
