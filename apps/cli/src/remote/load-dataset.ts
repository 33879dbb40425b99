import { dataOf } from '#client';
import type { LoadMode, ReadOptions } from '#contracts';
import { exitOfFailure } from '../failures.js';
import { inputAt } from '../files/input.js';
import { reportTarget } from '../files/report-target.js';
import type { Session } from '../session.js';
import { commitLine, commitOf } from './commit.js';
import { reportOn } from './report.js';
import {
  failureOfUpload,
  keyHeader,
  unsaidReason,
  untilFinished,
  uploadPayload,
} from './upload.js';

export interface LoadFlags {
  project: string;
  mode: LoadMode;
  dryRun?: boolean;
  report?: string;
  idempotencyKey?: string;
}

export async function loadDataset(
  session: Session,
  source: string,
  flags: LoadFlags,
  options: ReadOptions,
): Promise<void> {
  const { project, mode, dryRun } = flags;
  const input = await inputAt(session, source);
  const target = await reportTarget(session, flags.report, input.path);
  const client = await session.client();
  // A wrong project is refused here, before any of the files is sent.
  await client.api.GET('/api/v1/projects/{project}', { params: { path: { project } } });
  const accepted = await dataOf(
    client.api.POST('/api/v1/projects/{project}/dataset', {
      params: { path: { project }, query: { name: input.name, mode, dry_run: dryRun, ...options } },
      headers: keyHeader(flags),
      ...client.sending(await uploadPayload(session, input, options)),
    }),
  );
  const upload = await untilFinished(session, project, accepted);
  const { submission, failure } = upload;
  if (!submission) throw failureOfUpload(upload);
  const { report, lines } = await reportOn(session, project, submission, target, input.name);
  const { state, changeset } = submission;
  const commit =
    state === 'committed' && changeset ? await commitOf(session, project, changeset) : null;

  if (failure) session.exit = exitOfFailure(failure.code);
  else if (report.errors > 0) session.exit = 'data';
  else if (!commit && !dryRun) session.exit = 'refused';
  const notLoaded = dryRun ? 'This was a dry run, so nothing was loaded.' : 'Nothing was loaded.';
  session.out.result(
    { upload: upload.id, submission, report, report_file: target?.path, failure, commit },
    [...lines, ...unsaidReason(failure, report), commit ? commitLine(commit) : notLoaded],
  );
}
