import { dataOf } from '#client';
import type { Payload, Schemas } from '#client';
import type { ReadOptions } from '#contracts';
import { Failure, exitOfFailure } from '../failures.js';
import { filePayload } from '../files/input.js';
import type { Input } from '../files/input.js';
import type { ShownReport } from '../output/report-lines.js';
import type { Session } from '../session.js';
import { waitSeconds } from './project-state.js';

export type Upload = Schemas['UploadView'];

export function isFinished({ status }: Upload): boolean {
  return status === 'done' || status === 'failed';
}

/** A file as it is, or a folder as a zip of its tables. */
export async function uploadPayload(
  session: Session,
  input: Input,
  options: ReadOptions,
): Promise<Payload> {
  const payload = input.isFolder
    ? await (await import('../offline/folder-zip.js')).folderZip(session, input.path, options)
    : await filePayload(input.path);
  if (payload.size === 0) throw new Failure('data', 'empty_file', `${input.name} is empty.`);
  return {
    ...payload,
    onProgress: (sent) => session.out.progress.show('Uploading', sent / payload.size),
  };
}

export async function untilFinished(
  session: Session,
  project: string,
  upload: Upload,
): Promise<Upload> {
  const { api } = await session.client();
  const params = { path: { project, upload: upload.id }, query: { wait: waitSeconds(session) } };
  while (!isFinished(upload)) {
    const { status, submission, share_read } = upload;
    if (status !== 'checking' || !submission) session.out.progress.show('Reading', share_read);
    else if (submission.processing !== 'running') session.out.progress.show('Finishing');
    else session.out.progress.show('Checking', submission.processed / (submission.operations || 1));
    upload = await dataOf(api.GET('/api/v1/projects/{project}/uploads/{upload}', { params }));
  }
  return upload;
}

/** For an upload that never became a submission. */
export function failureOfUpload({ failure }: Upload): Failure {
  const { code = 'processing_failed', message = 'The upload failed.' } = failure ?? {};
  return new Failure(exitOfFailure(code), code, message);
}

/** The reason for a failure is often the first finding, which has been shown with its cell. */
export function unsaidReason(failure: Upload['failure'], { causes }: ShownReport): string[] {
  return failure && !causes.some(({ code }) => code === failure.code) ? [failure.message] : [];
}

/** The user's own key makes a whole command safe to run again. */
export function keyHeader({ idempotencyKey }: { idempotencyKey?: string }): Record<string, string> {
  return idempotencyKey ? { 'idempotency-key': idempotencyKey } : {};
}
