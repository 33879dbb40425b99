import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Finding } from '#contracts';
import { StagingPeer } from '#platform';
import { markedWorkbook, reportCsv, reportJson } from '#sheets';
import type { FindingSource } from '#sheets';
import { FindingsReader } from '../submissions/findings-reader.js';
import { SubmissionReader } from '../submissions/submission-reader.js';
import { isChecked } from '../submissions/submission.entity.js';
import type { SubmissionEntity } from '../submissions/submission.entity.js';
import { UploadedFiles } from '../uploads/uploaded-files.js';
import type { ReportFormat } from './report.dto.js';

interface ReportChoice {
  format: ReportFormat;
  /** Whether the caller may see only the findings, and not the uploaded file. */
  withheld: boolean;
}

@Injectable()
export class ReportsService {
  constructor(
    private readonly submissions: SubmissionReader,
    private readonly findings: FindingsReader,
    private readonly files: UploadedFiles,
    private readonly staging: StagingPeer,
  ) {}

  /** A report on a part of a submission would pass for one on all of it. */
  async checked(projectId: number, number: number, wait: number): Promise<SubmissionEntity> {
    const submission = await this.submissions.get(projectId, number, wait);
    if (isChecked(submission)) return submission;
    const message = `Submission ${number} is still being checked. Ask again, with wait=60 to hold the reply until it is done.`;
    throw new Refusal('conflict', 'still_processing', message);
  }

  /** It is made as fast as it is read, and fails once `signal` is aborted. */
  async content(
    submission: SubmissionEntity,
    { format, withheld }: ReportChoice,
    signal: AbortSignal,
  ): Promise<Readable> {
    // Other requests get their turn between any two batches.
    const pause = (): Promise<void> => setImmediate(undefined, { signal });
    const findings = (): AsyncGenerator<Finding[]> =>
      paced(this.findings.inOrder(submission.projectId, submission.number), pause);
    if (format === 'json') return Readable.from([JSON.stringify(await reportJson(findings))]);
    if (format === 'csv') return Readable.from(reportCsv(findings), { objectMode: false });
    return Readable.from(this.workbook(submission, withheld, findings, pause), {
      objectMode: false,
    });
  }

  private async *workbook(
    { projectId, number, dictionaryHash }: SubmissionEntity,
    withheld: boolean,
    findings: FindingSource,
    pause: () => Promise<void>,
  ): AsyncGenerator<Buffer> {
    const file = await this.files.open(projectId, number);
    try {
      const dictionary = file?.tables.length
        ? await this.staging.dictionary(dictionaryHash)
        : undefined;
      yield* markedWorkbook(findings, file && { ...file, dictionary, withheld }, pause);
    } finally {
      await file?.opened?.close();
    }
  }
}

async function* paced<Item>(
  items: AsyncIterable<Item>,
  pause: () => Promise<void>,
): AsyncGenerator<Item> {
  for await (const item of items) {
    yield item;
    await pause();
  }
}
