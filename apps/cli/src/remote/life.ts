import { ApiError, allItems, dataOf } from '#client';
import type { Schemas } from '#client';
import { Failure, failureOf } from '../failures.js';
import { columns, shortTime } from '../output/text.js';
import { ask } from '../prompt.js';
import type { Session } from '../session.js';

const PROJECT = '/api/v1/projects/{project}';
const INDEX_WAIT_SECONDS = 25;
const DRY_RUN = 'That would succeed. This was a dry run, so nothing changed.';

export interface ReleaseFlags {
  name?: string;
  yes?: boolean;
  dryRun?: boolean;
}

type Life = Schemas['LifeView'];
type Step = 'review' | 'open' | 'submit';

export async function lifeOf(session: Session, project: string): Promise<Life> {
  const { api } = await session.client();
  return dataOf(api.GET(`${PROJECT}/life`, { params: { path: { project } } }));
}

export function lifeLines({ state, releasable, open_mutations, release }: Life): string[] {
  return [
    `State: ${state}`,
    `Releasable: ${releasable ? 'yes' : 'no'}`,
    `Mutations in the next release: ${open_mutations ? 'open' : 'for members only'}`,
    `Public release: ${release ? `${release.name}, of commit ${release.commit}` : 'none'}`,
  ];
}

export async function setSwitches(
  session: Session,
  project: string,
  body: { releasable?: boolean; open_mutations?: boolean },
): Promise<void> {
  const { api } = await session.client();
  const life = await dataOf(api.PATCH(`${PROJECT}/life`, { params: { path: { project } }, body }));
  session.out.result(life, lifeLines(life));
}

export async function takeStep(
  session: Session,
  project: string,
  step: Step,
  dryRun?: boolean,
): Promise<void> {
  const { api } = await session.client();
  const params = { path: { project }, query: { dry_run: dryRun } };
  const life = await dataOf(api.POST(`${PROJECT}/life/${step}`, { params })).catch((error) =>
    refused(session, project, error),
  );
  const next = (words: string, command: string): string[] => [
    words,
    `  ${session.command('project', command, project)}`,
  ];
  const lines = {
    review: [
      `${project} is in review, and its records are locked.`,
      ...next('To submit them:', 'submit'),
      ...next('To go on changing them:', 'open'),
    ],
    open: [`${project} is open for changes.`],
    submit: [
      `${project} is submitted, and its records can no longer be deleted.`,
      ...next(
        life.releasable ? 'To make them public:' : 'Once an admin has made it releasable:',
        'release',
      ),
    ],
  }[step];
  session.out.result(life, dryRun ? [DRY_RUN] : lines);
}

export async function release(
  session: Session,
  project: string,
  { name, yes, dryRun }: ReleaseFlags,
): Promise<void> {
  const { api } = await session.client();
  const attempt = (dry_run?: boolean): Promise<Schemas['ReleaseView']> => {
    const params = { path: { project }, query: { dry_run } };
    return dataOf(api.POST(`${PROJECT}/releases`, { params, body: { name } })).catch((error) =>
      refused(session, project, error),
    );
  };
  if (dryRun) return session.out.result(await attempt(true), [DRY_RUN]);
  // Nobody is asked about a release that would be refused.
  if (!yes && session.around.stdin.isTTY) await confirm(session, project, await attempt(true));
  const made = await attempt();
  await untilSearchable(session, project, made);
  session.out.result(made, [
    `Released ${project} as ${made.name}: everyone now sees commit ${made.commit}.`,
    'It is open again, for work on the next release.',
  ]);
}

export async function listReleases(session: Session, project: string): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) =>
    api.GET(`${PROJECT}/releases`, { params: { path: { project }, query } }),
  );
  const rows = items.map((each) => [
    each.number,
    each.name,
    each.commit,
    shortTime(each.released_at),
  ]);
  const table = columns([['NUMBER', 'NAME', 'COMMIT', 'RELEASED'], ...rows]);
  session.out.result({ items }, rows.length > 0 ? table : [`${project} has no release.`]);
}

async function confirm(
  session: Session,
  project: string,
  { name, open_mutations }: Schemas['ReleaseView'],
): Promise<void> {
  const what = `every record of ${project}${open_mutations ? ', with its mutations,' : ''}`;
  session.out.note(
    `Release ${name} will show ${what} to everyone, and cannot be changed afterwards.`,
  );
  if (!/^y(es)?$/i.test(await ask(session.around, 'Release it? [y/N] ')))
    throw new Failure('usage', 'not_confirmed', 'Nothing was released.');
}

/** So that the next command finds the release. It stands even if search is slow or down. */
async function untilSearchable(
  session: Session,
  project: string,
  { commit, number: release }: Schemas['ReleaseView'],
): Promise<void> {
  const { api } = await session.client();
  session.out.progress.show('Indexing');
  const params = { path: { project }, query: { commit, release, wait: INDEX_WAIT_SECONDS } };
  const index = await dataOf(api.GET(`${PROJECT}/index`, { params })).catch(() => undefined);
  if ((index?.release ?? 0) < release) session.out.note('Search does not show the release yet.');
}

/** Adds the command that leads on. */
function refused(session: Session, project: string, error: unknown): never {
  if (!(error instanceof ApiError)) throw error;
  const { code, message, details } = failureOf(error);
  if (code === 'not_ready') {
    const look = session.command('check', '--project', project);
    throw new Failure('data', code, `${message} To see the records: ${look}`, details);
  }
  if (code !== 'not_releasable') throw error;
  const allow = session.command('project', 'set', project, '--releasable');
  throw new Failure('refused', code, `${message} An admin runs: ${allow}`, details);
}
