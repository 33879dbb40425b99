import type { Command } from 'commander';
import { allItems, dataOf } from '#client';
import type { Schemas } from '#client';
import { misuse } from '../failures.js';
import { columns } from '../output/text.js';
import { lifeLines, lifeOf } from '../remote/life.js';
import { dictionaryOf } from '../remote/project-state.js';
import type { Session } from '../session.js';
import { define, pathSegment, wholeNumber } from './define.js';
import { addLifeCommands } from './release.js';

type CreateFlags = Pick<Schemas['CreateProject'], 'dictionary' | 'name' | 'id'>;

export function addProjectCommands(program: Command, session: Session): void {
  const group = define(program, 'project', 'Create, list, change and release projects', [
    'project create NORTH-BANK --dictionary biobank',
    'project list',
  ]);
  const about = (usage: string, summary: string, rest = ''): Command =>
    define(group, usage, summary, [`project ${usage} NORTH-BANK${rest}`]).argument(
      '<project>',
      'its project_id or its number',
      pathSegment,
    );

  define(group, 'create', 'Create a project, and its program if that is new (admin)', [
    'project create NORTH-BANK --dictionary biobank --name "Northern biobank"',
    'project create NORTH-COHORT',
  ])
    .argument('<project>', 'PROGRAM-CODE')
    .option('-d, --dictionary <name>', 'name or name@version; leave it out for a dataset')
    .option('--name <name>', 'shown in public search')
    .option('--id <number>', 'keep an organisation id from another system', wholeNumber)
    .action((project: string, flags: CreateFlags) => create(session, project, flags));
  define(group, 'list', 'List your projects', ['project list']).action(() => list(session));
  about('show', 'Show a project, its dictionary and its state').action((project: string) =>
    show(session, project),
  );
  about('rename', 'Change the name that is shown (admin)', ' "Northern biobank"')
    .argument('<name>')
    .action((project: string, name: string) => update(session, project, { name }));
  about('suspend', 'Shut out its members and hide its collections (admin)').action(
    (project: string) => update(session, project, { suspended: true }),
  );
  about('resume', 'End a suspension (admin)').action((project: string) =>
    update(session, project, { suspended: false }),
  );
  addLifeCommands(group, session);
}

async function create(session: Session, given: string, flags: CreateFlags): Promise<void> {
  const [, program, code] = /^([^-]+)-(.+)$/.exec(given) ?? [];
  if (!program || !code) throw misuse('Name the project as PROGRAM-CODE, such as NORTH-BANK.');
  const { api } = await session.client();
  const body = { program, code, dictionary: flags.dictionary, name: flags.name, id: flags.id };
  const project = await dataOf(api.POST('/api/v1/projects', { body }));
  session.out.result(project, [`Created ${project.project_id}, with the id ${project.id}.`]);
}

async function list(session: Session): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) => api.GET('/api/v1/projects', { params: { query } }));
  session.out.result({ items }, table(items));
}

async function show(session: Session, project: string): Promise<void> {
  const client = await session.client();
  const params = { path: { project } };
  const view = await dataOf(client.api.GET('/api/v1/projects/{project}', { params }));
  const dictionary = await dictionaryOf(client, project);
  const life = await lifeOf(session, project);
  session.out.result({ ...view, dictionary, life }, [
    ...table([view]),
    '',
    `Dictionary: ${dictionary ? `${dictionary.name}@${dictionary.version}` : 'none yet'}`,
    ...lifeLines(life),
  ]);
}

async function update(
  session: Session,
  project: string,
  body: Schemas['UpdateProject'],
): Promise<void> {
  const { api } = await session.client();
  const params = { path: { project } };
  const view = await dataOf(api.PATCH('/api/v1/projects/{project}', { params, body }));
  session.out.result(view, table([view]));
}

function table(projects: Schemas['ProjectView'][]): string[] {
  return columns([
    ['PROJECT', 'ID', 'STATUS', 'NAME'],
    ...projects.map(({ project_id, id, suspended, name }) => [
      project_id,
      id,
      suspended ? 'suspended' : 'active',
      name,
    ]),
  ]);
}
