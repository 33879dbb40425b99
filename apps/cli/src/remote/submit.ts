import { dataOf } from '#client';
import type { Schemas } from '#client';
import type { ReadOptions } from '#contracts';
import { exitOfFailure, failureOf, misuse } from '../failures.js';
import { inputAt } from '../files/input.js';
import { reportTarget } from '../files/report-target.js';
import type { Session } from '../session.js';
import { bcrFilesIn } from './bcr-files.js';
import {
  checkedStagingArea,
  commitLine,
  commitOf,
  commitStaged,
  refuseRiskyReplace,
} from './commit.js';
import type { Commit } from './commit.js';
import { sendAgain, waysOn } from './next-steps.js';
import type { Job, SubmitFlags } from './next-steps.js';
import { isStaged, numbered, staged, submissionOf } from './project-state.js';
import type { Submission } from './project-state.js';
import { reportOn } from './report.js';
import {
  failureOfUpload,
  keyHeader,
  unsaidReason,
  untilFinished,
  uploadPayload,
} from './upload.js';

/** What became of a submission once it was checked. */
interface Ending {
  submission: Submission;
  commit?: Commit;
  failure?: Schemas['FailureView'];
  lines: string[];
}

export async function submit(
  session: Session,
  file: string,
  flags: SubmitFlags,
  options: ReadOptions,
): Promise<void> {
  const { project, replaces, dryRun } = flags;
  if (!flags.commit && (flags.mode || flags.allowErrors))
    throw misuse('--mode and --allow-errors are about the commit, so they need --commit.');
  const input = await inputAt(session, file);
  const job = { session, file, flags, options };
  const xml = await bcrFilesIn(session, input);
  if (xml.length > 0) return (await import('./submit-xml.js')).submitXml(job, xml);
  const target = await reportTarget(session, flags.report, input.path);
  const client = await session.client();
  const others = (await staged(client, project)).filter(({ number }) => number !== replaces);
  if (flags.commit && !dryRun && others.length > 0)
    session.out.note(
      `warning: A commit will also cover what is staged already: ${numbered(others)}.`,
    );

  const accepted = await dataOf(
    client.api.POST('/api/v1/projects/{project}/uploads', {
      params: {
        path: { project },
        query: { name: input.name, dry_run: dryRun, replaces, ...options },
      },
      headers: keyHeader(flags),
      ...client.sending(await uploadPayload(session, input, options)),
    }),
  );
  const upload = await untilFinished(session, project, accepted);
  if (!upload.submission) throw failureOfUpload(upload);
  const {
    submission,
    commit = null,
    failure = null,
    lines,
  } = upload.failure
    ? {
        submission: upload.submission,
        failure: upload.failure,
        lines: ['Nothing of it is staged.'],
      }
    : await finish(job, upload.submission);

  // After the commit, since that is when links are checked.
  const { report, lines: findings } = await reportOn(
    session,
    project,
    submission,
    target,
    upload.name,
  ).catch((error: unknown) => {
    session.out.note(...lines);
    throw error;
  });
  if (failure) session.exit = exitOfFailure(failure.code);
  else if (report.errors > 0) session.exit = 'data';
  session.out.result(
    { upload: upload.id, submission, report, report_file: target?.path, failure, commit },
    [...findings, ...unsaidReason(upload.failure, report), ...lines],
  );
}

async function finish(job: Job, submission: Submission): Promise<Ending> {
  const { session, flags } = job;
  const { project, mode = 'update', allowErrors } = flags;
  const ending = (...lines: string[]): Ending => ({ submission, lines });
  if (submission.dry_run) return ending('This was a dry run, so nothing is staged.');
  if (!isStaged(submission)) return alreadyClosed(job, submission);
  if (submission.processing === 'failed') {
    const failure = { code: 'processing_failed', message: 'The server could not check all of it.' };
    return { ...ending(`${failure.message} Send it again:`, sendAgain(job, submission)), failure };
  }
  if (submission.errors > 0 && (!allowErrors || submission.passed === 0))
    return ending(...(await waysOn(job, submission)));
  if (!flags.commit)
    return ending(
      'It is staged. To commit:',
      `  ${session.command('commit', '--project', project)}`,
    );

  try {
    if (mode === 'replace' && !allowErrors)
      refuseRiskyReplace(await checkedStagingArea(session, project));
    return await committed(job, submission, await commitStaged(session, project, { mode }));
  } catch (error) {
    const { exit, code, message } = failureOf(error);
    if (exit !== 'data') {
      const look = session.command('status', submission.number, '--project', project);
      session.out.note(
        `The file is submission ${submission.number}. To see how it stands: ${look}`,
      );
      throw error;
    }
    const now = await submissionOf(await session.client(), project, submission.number);
    const look = session.command('status', '--project', project);
    const next =
      now.errors > 0 ? await waysOn(job, now) : [`It is still staged. To see all that is: ${look}`];
    return { submission: now, failure: { code, message }, lines: [message, ...next] };
  }
}

async function committed(
  { session, flags }: Job,
  { number }: Submission,
  commit: Commit,
): Promise<Ending> {
  const submission = await submissionOf(await session.client(), flags.project, number);
  const others = commit.submissions
    .filter((each) => each !== number)
    .map((each) => ({ number: each }));
  const covered = others.length > 0 ? [`It also covered ${numbered(others)}.`] : [];
  return { submission, commit, lines: [commitLine(commit), ...covered] };
}

/** A command that is run again under its key finds the first run's work. */
async function alreadyClosed(job: Job, submission: Submission): Promise<Ending> {
  const { state, changeset } = submission;
  if (changeset && (state === 'open' || state === 'committed'))
    return committed(job, submission, await commitOf(job.session, job.flags.project, changeset));
  const message = `The submission is ${state}, so nothing of it is staged or committed.`;
  return { submission, failure: { code: 'not_staged', message }, lines: [message] };
}
