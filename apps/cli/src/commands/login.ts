import { mkdir, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { dataOf } from '#client';
import type { Credentials, Schemas } from '#client';
import { credentialsText, readCredentials, savedLoginPath, siteUrl } from '../credentials.js';
import { misuse } from '../failures.js';
import { inputAt } from '../files/input.js';
import { statIfAny, targetAt } from '../files/target.js';
import { ask } from '../prompt.js';
import type { Session } from '../session.js';
import { accessOf } from './client.js';
import { define } from './define.js';

interface LoginFlags {
  url?: string;
  clientId?: string;
}

const LOOPBACK = /^http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:|\/|$)/;

export function addLoginCommands(program: Command, session: Session): void {
  define(program, 'login', 'Check credentials, and save them for later commands', [
    'login nightly.json',
    'login --url https://accession.example.org --client-id ID',
    'login --url https://accession.example.org --client-id ID < secret.txt',
  ])
    .argument('[file]', 'JSON with url, client_id and client_secret; without it, you are asked')
    .option('--url <url>', "the site's address")
    .option('--client-id <id>', 'the secret is asked for, or read from standard input')
    .action((file: string | undefined, flags: LoginFlags) => login(session, file, flags));

  define(program, 'logout', 'Forget the saved credentials', ['logout']).action(async () => {
    const path = savedLoginPath(session.around);
    const removed = (await statIfAny(path)) !== undefined;
    await rm(path, { force: true });
    session.out.result({ removed }, [removed ? `Removed ${path}.` : 'No login was saved.']);
  });

  define(program, 'whoami', 'Show which credentials are in use', ['whoami']).action(async () => {
    const { api, url } = await session.client();
    show(session, await dataOf(api.GET('/api/v1/me')), url, session.credentialsFile!);
  });
}

async function login(session: Session, file: string | undefined, flags: LoginFlags): Promise<void> {
  const credentials = file ? await fromFile(session, file, flags) : await asked(session, flags);
  const { url } = credentials;
  if (url.startsWith('http:') && !LOOPBACK.test(url))
    session.out.note(`warning: ${url} is not https, so secrets and records travel unencrypted.`);
  const me = await dataOf(session.clientOf(credentials).api.GET('/api/v1/me'));
  const path = savedLoginPath(session.around);
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await (await targetAt(session, path, { isSecret: true })).write([credentialsText(credentials)]);
  if (session.around.env.ACCESSION_CREDENTIALS)
    session.out.note('warning: ACCESSION_CREDENTIALS is set, and comes before this login.');
  show(session, me, url, path);
}

async function fromFile(session: Session, file: string, flags: LoginFlags): Promise<Credentials> {
  if (flags.clientId) throw misuse('Give either a file or --client-id.');
  const read = await readCredentials((await inputAt(session, file)).path);
  return flags.url ? { ...read, url: siteUrl(flags.url, '--url') } : read;
}

async function asked({ around }: Session, { url, clientId }: LoginFlags): Promise<Credentials> {
  if (!around.stdin.isTTY && !(url && clientId))
    throw misuse(
      'Give a credentials file, or --url and --client-id with the secret on standard input.',
    );
  const credentials = {
    url: siteUrl(url ?? (await ask(around, 'Address: ')), 'The address'),
    client_id: clientId ?? (await ask(around, 'Client id: ')),
    client_secret: await ask(around, 'Client secret: ', { hidden: true }),
  };
  if (!credentials.client_secret) throw misuse('No secret was given.');
  return credentials;
}

function show(session: Session, me: Schemas['ClientView'], url: string, path: string): void {
  session.out.result({ ...me, url, credentials: path }, [
    `Signed in to ${url} as ${me.name} (${accessOf(me)}).`,
    `The credentials are in ${path}.`,
  ]);
}
