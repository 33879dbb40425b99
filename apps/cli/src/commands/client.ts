import { Argument, InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { allItems, dataOf } from '#client';
import type { AccessionClient, Schemas } from '#client';
import { ROLES } from '#contracts';
import type { Role } from '#contracts';
import { credentialsText } from '../credentials.js';
import { targetAt } from '../files/target.js';
import { columns } from '../output/text.js';
import type { Session } from '../session.js';
import { define, pathSegment } from './define.js';

type Api = AccessionClient['api'];
type View = Schemas['ClientView'];
type Grant = Schemas['ProjectGrant'];

const CLIENT = '/api/v1/clients/{client}';
const GRANT = '/api/v1/clients/{client}/grants/{project}';
const SAVE = ['--save <file>', 'write the credentials there, and do not show the secret'] as const;

export function accessOf({ admin, grants }: View): string {
  const roles = grants.map(({ project, role }) => `${role} on ${project}`);
  return [...(admin ? ['admin'] : []), ...roles].join(', ') || 'no role';
}

export function addClientCommands(program: Command, session: Session): void {
  const example = 'client create "Nightly job" --grant NORTH-BANK:submitter --save nightly.json';
  const group = define(program, 'client', 'Manage who may sign in (admin)', [example]);
  const about = (usage: string, summary: string, rest = ''): Command =>
    define(group, usage, summary, [`client ${usage} CLIENT_ID${rest}`]).argument(
      '<client>',
      'its client_id',
      pathSegment,
    );
  const show = async (call: (api: Api) => Promise<{ data?: View }>): Promise<void> => {
    const view = await dataOf(call((await session.client()).api));
    session.out.result(view, table([view]));
  };

  define(group, 'create <name>', 'Create a client', [example, 'client create Deputy --admin'])
    .option('--grant <project:role>', `repeatable; a role is ${ROLES.join(', ')}`, addGrant)
    .option('--admin', 'may do anything on the site')
    .option(...SAVE)
    .action((name: string, flags: { grant?: Grant[]; admin?: boolean; save?: string }) => {
      const body = { name, grants: flags.grant, admin: flags.admin };
      return issue(session, flags.save, false, (api) => api.POST('/api/v1/clients', { body }));
    });
  define(group, 'list', 'List clients', ['client list']).action(async () => {
    const { api } = await session.client();
    const items = await allItems((query) => api.GET('/api/v1/clients', { params: { query } }));
    session.out.result({ items }, table(items));
  });
  about('show', 'Show a client').action((client: string) =>
    show((api) => api.GET(CLIENT, { params: { path: { client } } })),
  );
  about('grant', 'Set its role on a project', ' NORTH-BANK reader')
    .argument('<project>', 'such as NORTH-BANK', pathSegment)
    .addArgument(new Argument('<role>').choices(ROLES))
    .action((client: string, project: string, role: Role) =>
      show((api) => api.PUT(GRANT, { params: { path: { client, project } }, body: { role } })),
    );
  about('withdraw', 'Withdraw its role on a project', ' NORTH-BANK')
    .argument('<project>', 'such as NORTH-BANK', pathSegment)
    .action((client: string, project: string) =>
      show((api) => api.DELETE(GRANT, { params: { path: { client, project } } })),
    );
  about('rotate', 'Give it a new secret, which ends the old one', ' --save nightly.json')
    .option(...SAVE)
    .action((client: string, { save }: { save?: string }) =>
      issue(session, save, true, (api) =>
        api.POST(`${CLIENT}/secret`, { params: { path: { client } } }),
      ),
    );
  for (const [usage, summary, suspended] of [
    ['suspend', 'End its tokens, and refuse new ones', true],
    ['resume', 'End a suspension', false],
  ] as const) {
    about(usage, summary).action((client: string) =>
      show((api) => api.PATCH(CLIENT, { params: { path: { client } }, body: { suspended } })),
    );
  }
  about('revoke', 'Revoke it for good').action(async (client: string) => {
    await (await session.client()).api.DELETE(CLIENT, { params: { path: { client } } });
    session.out.result({ client_id: client, status: 'revoked' }, [`Revoked ${client}.`]);
  });
}

/** A secret is given once, so the file is checked before it is asked for. */
async function issue(
  session: Session,
  save: string | undefined,
  mayOverwrite: boolean,
  call: (api: Api) => Promise<{ data?: Schemas['ClientWithSecret'] }>,
): Promise<void> {
  const ifExists = mayOverwrite ? undefined : 'It may hold another secret, so choose a new name.';
  const target = save && (await targetAt(session, save, { isSecret: true, ifExists }));
  const { api, url } = await session.client();
  const { client_secret, ...view } = await dataOf(call(api));
  if (target) {
    await target.write([credentialsText({ url, client_id: view.client_id, client_secret })]);
    const lines = [...table([view]), '', `Its credentials are in ${save}.`];
    return session.out.result({ url, ...view, credentials: target.path }, lines);
  }
  const lines = [...table([view]), '', `Its secret, which is shown only now: ${client_secret}`];
  session.out.result({ url, ...view, client_secret }, lines);
}

function addGrant(text: string, earlier: Grant[] = []): Grant[] {
  const [, project, named] = /^(.+)[:=](\w+)$/.exec(text) ?? [];
  const role = ROLES.find((each) => each === named);
  if (project && role) return [...earlier, { project, role }];
  throw new InvalidArgumentError(`It must be PROJECT:ROLE, with one of ${ROLES.join(', ')}.`);
}

function table(clients: View[]): string[] {
  return columns([
    ['CLIENT', 'NAME', 'STATUS', 'ACCESS'],
    ...clients.map((view) => [view.client_id, view.name, view.status, accessOf(view)]),
  ]);
}
