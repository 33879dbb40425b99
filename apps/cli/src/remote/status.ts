import { dataOf } from '#client';
import { tally } from '../output/report-lines.js';
import { columns, counted, shortTime } from '../output/text.js';
import type { Session } from '../session.js';
import { checkedStagingArea, commitLine } from './commit.js';
import { isStaged, staged, submissionOf, untilChecked } from './project-state.js';
import type { Submission } from './project-state.js';
import { isFinished } from './upload.js';

const RECENT = 10;

type Recent = { params: { path: { project: string }; query: { limit: number } } };

export interface StatusFlags {
  project: string;
  wait?: boolean;
}

export async function projectStatus(session: Session, flags: StatusFlags): Promise<void> {
  const { project, wait } = flags;
  const client = await session.client();
  const recent = (limit: number): Recent => ({ params: { path: { project }, query: { limit } } });
  const [waiting, uploads, commits] = await Promise.all([
    wait ? checkedStagingArea(session, project) : staged(client, project),
    dataOf(client.api.GET('/api/v1/projects/{project}/uploads', recent(RECENT))),
    dataOf(client.api.GET('/api/v1/projects/{project}/commits', recent(1))),
  ]);
  const [commit = null] = commits.items;
  const totals = Object.entries(commit?.totals ?? {}) as [string, number][];
  const uploadRows = uploads.items.map((upload) => [
    upload.name,
    isFinished(upload)
      ? upload.status
      : `${upload.status}, ${Math.floor(100 * upload.share_read)}% read`,
    upload.submission
      ? `submission ${upload.submission.number}, ${stateOf(upload.submission)}`
      : '',
    upload.failure?.message,
  ]);
  session.out.result({ staged: waiting, uploads: uploads.items, commit }, [
    ...(waiting.length > 0 ? ['Staged:', ...submissionTable(waiting)] : ['Nothing is staged.']),
    ...(uploadRows.length > 0 ? ['', 'Latest uploads:', ...columns(uploadRows, '  ')] : []),
    '',
    commit ? `${commitLine(commit)} Made ${shortTime(commit.committed_at)}.` : 'No commit yet.',
    ...columns(
      totals.map(([type, count]) => [type, counted(count, 'record')]),
      '  ',
    ),
  ]);
}

export async function submissionStatus(
  session: Session,
  number: number,
  { project, wait }: StatusFlags,
): Promise<void> {
  const found = await submissionOf(await session.client(), project, number);
  const submission = wait ? await untilChecked(session, project, found) : found;
  const { errors, warnings, commit_failure: failure } = submission;
  const look = session.command('report', number, '--project', project);
  if (errors > 0) session.exit = 'data';
  session.out.result(submission, [
    ...submissionTable([submission]),
    ...(failure ? [`Its last commit failed: ${failure}`] : []),
    ...(errors + warnings > 0 ? [`To see its findings: ${look}`] : []),
  ]);
}

function submissionTable(submissions: Submission[]): string[] {
  const rows = submissions.map((each) => [
    each.number,
    stateOf(each),
    shortTime(each.received_at),
    `${each.passed.toLocaleString('en')} of ${each.operations.toLocaleString('en')}`,
    tally(each),
  ]);
  return columns([['SUBMISSION', 'STATE', 'RECEIVED', 'VALID ROWS', 'FINDINGS'], ...rows], '  ');
}

function stateOf(submission: Submission): string {
  const { state, processing, dry_run } = submission;
  if (processing === 'running' && state === 'open') return 'being checked';
  if (processing === 'failed') return 'not fully checked';
  if (dry_run) return 'dry run';
  if (state !== 'open') return state;
  return isStaged(submission) ? 'staged' : 'closing';
}
