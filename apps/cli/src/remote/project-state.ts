import { ApiError, allItems, dataOf } from '#client';
import type { AccessionClient, Schemas } from '#client';
import type { Dictionary } from '#dictionary';
import type { Session } from '../session.js';

export type Submission = Schemas['SubmissionView'];

/** The longest that the server holds a reply, less a margin for proxies that cut it at a minute. */
const LONG_WAIT = 25;

/** How long a request may wait for its work: briefly where a bar has to move. */
export function waitSeconds({ around }: Session): number {
  return around.stderr.isTTY ? 1 : LONG_WAIT;
}

/** Null for a project whose first file set is still to be loaded. */
export async function dictionaryOf(
  { api }: AccessionClient,
  project: string,
): Promise<Schemas['DictionaryView'] | null> {
  const params = { path: { project } };
  return dataOf(api.GET('/api/v1/projects/{project}/dictionary', { params })).catch((error) => {
    if (error instanceof ApiError && error.problem.status === 404) return null;
    throw error;
  });
}

export async function dictionaryContent(session: Session, project: string): Promise<Dictionary> {
  const { api } = await session.client();
  const params = { path: { project } };
  const content = api.GET('/api/v1/projects/{project}/dictionary/content', { params });
  return (await dataOf(content)) as unknown as Dictionary;
}

/** What the next commit would cover, oldest first. */
export async function staged({ api }: AccessionClient, project: string): Promise<Submission[]> {
  const open = await allItems((page) =>
    api.GET('/api/v1/projects/{project}/submissions', {
      params: { path: { project }, query: { ...page, state: 'open' } },
    }),
  );
  return open.filter(isStaged).reverse();
}

export function isStaged({ state, changeset, dry_run }: Submission): boolean {
  return state === 'open' && changeset === null && !dry_run;
}

export function submissionOf(
  { api }: AccessionClient,
  project: string,
  submission: number,
  wait = 0,
): Promise<Submission> {
  const params = { path: { project, submission }, query: { wait } };
  return dataOf(api.GET('/api/v1/projects/{project}/submissions/{submission}', { params }));
}

export async function untilChecked(
  session: Session,
  project: string,
  submission: Submission,
): Promise<Submission> {
  const client = await session.client();
  while (submission.processing === 'running' && submission.state === 'open') {
    session.out.progress.show('Checking', submission.processed / (submission.operations || 1));
    submission = await submissionOf(client, project, submission.number, waitSeconds(session));
  }
  return submission;
}

export function numbered(submissions: Pick<Submission, 'number'>[]): string {
  const numbers = submissions.slice(0, 20).map(({ number }) => number);
  const rest = submissions.length > numbers.length ? ' and others' : '';
  return `${numbers.length === 1 ? 'submission' : 'submissions'} ${numbers.join(', ')}${rest}`;
}
