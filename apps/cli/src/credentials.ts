import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Credentials } from '#client';
import { Failure, misuse } from './failures.js';
import { statIfAny } from './files/target.js';
import type { Surroundings } from './surroundings.js';

export function savedLoginPath({ env }: Surroundings): string {
  const configuration = env.XDG_CONFIG_HOME || join(env.HOME || homedir(), '.config');
  return join(configuration, 'accession', 'credentials.json');
}

/** The named file, or else the saved login, or else the admin of the site on this machine. */
export async function credentialsPath(around: Surroundings): Promise<string> {
  const { env, cwd, siteRoot, invocation } = around;
  if (env.ACCESSION_CREDENTIALS) return resolve(cwd, env.ACCESSION_CREDENTIALS);
  const admin = resolve(siteRoot, env.ACCESSION_DATA_DIR || '.accession', 'admin.json');
  for (const path of [savedLoginPath(around), admin]) if (await statIfAny(path)) return path;
  const message = `There are no credentials. Name their file in ACCESSION_CREDENTIALS, or run: ${invocation} login`;
  throw new Failure('usage', 'no_credentials', message);
}

export async function readCredentials(path: string): Promise<Credentials> {
  const text = await readFile(path, 'utf8').catch((error: Error) => {
    throw Object.assign(error, { path });
  });
  const { url, client_id, client_secret } = fieldsOf(text);
  if (typeof url !== 'string' || typeof client_id !== 'string' || typeof client_secret !== 'string')
    throw misuse(`${path} must be JSON with the texts url, client_id and client_secret.`);
  return { url: siteUrl(url, `The url in ${path}`), client_id, client_secret };
}

export function credentialsText({ url, client_id, client_secret }: Credentials): string {
  return `${JSON.stringify({ url, client_id, client_secret }, null, 2)}\n`;
}

export function siteUrl(given: string, described: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search)
    throw misuse(`${described} must be a site's address, such as https://accession.example.org.`);
  return url.origin + url.pathname.replace(/(\/api\/v1)?\/*$/, '');
}

/** The parser's own message would quote the secret. */
function fieldsOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text.trim())) as Record<string, unknown>;
  } catch {
    return {};
  }
}
