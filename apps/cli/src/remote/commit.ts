import { dataOf } from '#client';
import type { Schemas } from '#client';
import { Failure, exitOfFailure, failureOf } from '../failures.js';
import { counted } from '../output/text.js';
import type { Session } from '../session.js';
import { numbered, staged, untilChecked, waitSeconds } from './project-state.js';
import type { Submission } from './project-state.js';

export type Commit = Schemas['CommitView'];
type Changeset = Schemas['ChangesetView'];

export interface CommitFlags {
  project: string;
  mode: Schemas['CommitInput']['mode'];
  allowEmpty?: boolean;
  allowErrors?: boolean;
}

export async function commitCommand(session: Session, flags: CommitFlags): Promise<void> {
  const { project, mode, allowEmpty, allowErrors } = flags;
  const waiting = await checkedStagingArea(session, project);
  if (waiting.length === 0 && mode === 'update')
    return session.out.result({ commit: null }, ['Nothing is staged, so no commit was made.']);
  if (waiting.length === 0 && !allowEmpty) {
    const message =
      'Nothing is staged, so a replace would delete every record. If you mean that, add --allow-empty.';
    throw new Failure('refused', 'empty_replace', message);
  }
  if (mode === 'replace' && !allowErrors) refuseRiskyReplace(waiting);

  const commit = await commitStaged(session, project, { mode, allow_empty: allowEmpty }).catch(
    async (error: unknown) => {
      if (failureOf(error).exit === 'data') await noteReports(session, project);
      throw error;
    },
  );
  const flawed = waiting.filter(({ failed }) => failed > 0);
  const leftOut = flawed.reduce((sum, { failed }) => sum + failed, 0);
  session.out.result({ commit, left_out: leftOut }, [
    commitLine(commit),
    ...(leftOut > 0
      ? [`Left out for errors: ${counted(leftOut, 'row')} of ${numbered(flawed)}.`]
      : []),
  ]);
}

async function noteReports(session: Session, project: string): Promise<void> {
  for (const { number, errors } of await staged(await session.client(), project)) {
    const look = session.command('report', number, '--project', project);
    if (errors > 0)
      session.out.note(`Submission ${number} has ${counted(errors, 'error')}: ${look}`);
  }
}

export async function checkedStagingArea(session: Session, project: string): Promise<Submission[]> {
  const checked: Submission[] = [];
  for (const submission of await staged(await session.client(), project))
    checked.push(await untilChecked(session, project, submission));
  return checked;
}

export function refuseRiskyReplace(waiting: Submission[]): void {
  const flawed = waiting.filter(({ failed }) => failed > 0);
  if (flawed.length === 0) return;
  const message = `A replace would delete the live record of every row with an error, and there are such rows in ${numbered(flawed)}. If you mean that, add --allow-errors.`;
  throw new Failure('data', 'errors_in_replace', message);
}

export async function commitStaged(
  session: Session,
  project: string,
  body: Schemas['CommitInput'],
): Promise<Commit> {
  const { api } = await session.client();
  session.out.progress.show('Committing');
  const params = { path: { project } };
  const { id } = await dataOf(api.POST('/api/v1/projects/{project}/commits', { params, body }));
  return commitOf(session, project, id);
}

/** Waits for the commit that a changeset becomes. */
export async function commitOf(session: Session, project: string, id: string): Promise<Commit> {
  const { commit, failure } = await untilClosed(session, project, id, 'Committing');
  if (commit === null) {
    const { code = 'not_committed', message = 'It was discarded.' } = failure ?? {};
    throw new Failure(exitOfFailure(code), code, message);
  }
  const { api } = await session.client();
  const params = { path: { project, commit } };
  return dataOf(api.GET('/api/v1/projects/{project}/commits/{commit}', { params }));
}

export async function untilClosed(
  session: Session,
  project: string,
  changeset: string,
  label: string,
): Promise<Changeset> {
  const { api } = await session.client();
  const params = { path: { project, changeset }, query: { wait: waitSeconds(session) } };
  for (;;) {
    session.out.progress.show(label);
    const view = await dataOf(
      api.GET('/api/v1/projects/{project}/changesets/{changeset}', { params }),
    );
    if (view.status !== 'pending') return view;
  }
}

export function commitLine(commit: Commit): string {
  const counts = (['created', 'updated', 'deleted', 'unchanged'] as const).map(
    (change) => `${commit[change].toLocaleString('en')} ${change}`,
  );
  return `Commit ${commit.number}: ${counts.join(', ')}.`;
}
