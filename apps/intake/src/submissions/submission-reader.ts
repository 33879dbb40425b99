import { Injectable } from '@nestjs/common';
import { Refusal, chunkObject, notFound } from '#contracts';
import { pickCopyRows } from '#formats';
import { Database, MissingObject, ObjectStore, Signals, numberCursor, pageOf } from '#platform';
import type { Page, PageQuery, ProjectTransaction } from '#platform';
import { readStagedRow } from '#rules';
import type { StagedOperation } from '#rules';
import { newestFirst } from '../newest-first.js';
import { SubmissionEntity, isChecked, passedCount } from './submission.entity.js';
import type { SubmissionState } from './submission.entity.js';

@Injectable()
export class SubmissionReader {
  constructor(
    private readonly database: Database,
    private readonly signals: Signals,
    private readonly objects: ObjectStore,
  ) {}

  get(projectId: number, number: number, waitSeconds: number): Promise<SubmissionEntity> {
    return this.signals.waitFor(
      projectId,
      waitSeconds,
      (tx) => requireSubmission(tx, number),
      isChecked,
    );
  }

  list(
    projectId: number,
    query: PageQuery & { state?: SubmissionState },
  ): Promise<Page<SubmissionEntity>> {
    const where = { projectId, ...(query.state && { state: query.state }) };
    return this.database.inProject(projectId, ({ manager }) =>
      newestFirst(manager, SubmissionEntity, 'number', where, query),
    );
  }

  /** What the submission has staged, with values as they would be stored. */
  async operations(
    projectId: number,
    number: number,
    query: PageQuery,
  ): Promise<Page<StagedOperation>> {
    const [submission, chunks] = await this.database.inProject(
      projectId,
      async (tx) =>
        [
          await requireSubmission(tx, number),
          await tx.rows<{ chunk: number; staged: number }>(
            'SELECT chunk, staged FROM chunk_results WHERE project_id = $1 AND submission = $2 ORDER BY chunk',
            [projectId, number],
          ),
        ] as const,
    );
    if (submission.state !== 'open') throw notStaged();
    if (submission.atomic === 'graph') {
      const message =
        'Linked records get their ids and their stored form only when they are committed.';
      throw new Refusal('conflict', 'not_staged', message);
    }

    const offset = numberCursor(query) ?? 0;
    const end = offset + query.limit + 1;
    const rows: Buffer[] = [];
    let start = 0;
    for (const { chunk, staged } of chunks) {
      const first = Math.max(0, offset - start);
      const wanted = Array.from(
        { length: Math.min(staged, end - start) - first },
        (_, index) => first + index,
      );
      if (wanted.length > 0)
        rows.push(...pickCopyRows(await this.stagedRows(submission.folder, chunk), wanted));
      start += staged;
    }
    return pageOf(
      rows.map(readStagedRow),
      passedCount(submission),
      query,
      () => offset + query.limit,
    );
  }

  private async stagedRows(folder: string, chunk: number): Promise<Buffer> {
    try {
      return await this.objects.get(chunkObject({ folder, chunk }, 'records'));
    } catch (error) {
      throw error instanceof MissingObject ? notStaged() : error;
    }
  }
}

function notStaged(): Refusal {
  return new Refusal(
    'conflict',
    'not_staged',
    'The submission is closed, so nothing of it is staged.',
  );
}

export async function requireSubmission(
  { manager, projectId }: ProjectTransaction,
  number: number,
): Promise<SubmissionEntity> {
  const submission = await manager.findOneBy(SubmissionEntity, { projectId, number });
  if (!submission) throw notFound(`submission ${number}`);
  return submission;
}
