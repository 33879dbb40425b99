import { extname } from 'node:path';
import { allItems, dataOf } from '#client';
import type { Schemas } from '#client';
import type { Dialect } from '#contracts';
import { filePayload, inputAt } from '../files/input.js';
import { columns, counted } from '../output/text.js';
import type { Session } from '../session.js';

export interface RegisterFlags {
  name: string;
  version: string;
  dialect?: Dialect;
}

export interface ImportFlags {
  mode?: 'merge' | 'replace';
  encoding?: string;
}

export interface GeneFlags {
  encoding?: string;
  delimiter?: string;
}

export async function listDictionaries(session: Session): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) => api.GET('/api/v1/dictionaries', { params: { query } }));
  const rows = items.map(({ name, version, hash }) => [name, version, hash.slice(0, 12)]);
  session.out.result({ items }, columns([['NAME', 'VERSION', 'HASH'], ...rows]));
}

export async function register(
  session: Session,
  source: string,
  flags: RegisterFlags,
): Promise<void> {
  const { name, version, dialect } = flags;
  const input = await inputAt(session, source);
  const client = await session.client();
  const { schemaTexts } = await import('../offline/schema-files.js');
  const content =
    input.isFolder || extname(input.name).toLowerCase() === '.json'
      ? { body: { name, version, files: await schemaTexts(input) } }
      : client.sending(await filePayload(input.path));
  const params = { query: { name, version, dialect } };
  const result = await dataOf(client.api.POST('/api/v1/dictionaries', { params, ...content }));
  session.out.result(result, [
    ...result.warnings.map(({ at, message }) => `warning: ${at}: ${message}`),
    `Registered ${result.name}@${result.version}. ${moves(result)}`,
  ]);
}

export async function importCodeList(
  session: Session,
  path: { dictionary: string; list: string },
  file: string,
  { mode, encoding }: ImportFlags,
): Promise<void> {
  const contentType = encoding ? `text/csv; charset=${encoding}` : 'text/csv';
  const payload = await filePayload((await inputAt(session, file)).path, contentType);
  const client = await session.client();
  const result = await dataOf(
    client.api.POST('/api/v1/dictionaries/{dictionary}/code-lists/{list}', {
      params: { path, query: { mode } },
      ...client.sending(payload),
    }),
  );
  const { name, version, added, changed, removed, ignored_columns: ignored } = result;
  session.out.result(result, [
    ...(ignored.length > 0 ? [`warning: These columns were ignored: ${ignored.join(', ')}`] : []),
    `${name}@${version}: ${counted(added, 'code')} added, ${changed} changed, ${removed} removed. ${moves(result)}`,
  ]);
}

export async function importCoding(session: Session, coding: string, file: string): Promise<void> {
  const payload = await filePayload((await inputAt(session, file)).path);
  const client = await session.client();
  const result = await dataOf(
    client.api.PUT('/api/v1/codings/{coding}', {
      params: { path: { coding } },
      ...client.sending(payload),
    }),
  );
  const { name, codes, categories } = result;
  session.out.result(result, [
    `Imported ${name}: ${counted(codes, 'code')} in ${counted(categories, 'category', 'categories')}.`,
  ]);
}

export async function importGenes(
  session: Session,
  file: string,
  { encoding, delimiter }: GeneFlags,
): Promise<void> {
  const payload = await filePayload((await inputAt(session, file)).path);
  const client = await session.client();
  const result = await dataOf(
    client.api.PUT('/api/v1/genes', {
      params: { query: { encoding, delimiter } },
      ...client.sending(payload),
    }),
  );
  const { genes, warnings, ignored_columns: ignored } = result;
  session.out.result(result, [
    ...warnings.map((message) => `warning: ${message}`),
    ...(ignored.length > 0 ? [`warning: These columns were ignored: ${ignored.join(', ')}`] : []),
    `Imported ${counted(genes, 'gene')}.`,
  ]);
}

export async function listCodings(session: Session): Promise<void> {
  const { api } = await session.client();
  const items = await allItems((query) => api.GET('/api/v1/codings', { params: { query } }));
  const rows = items.map(({ name, codes, imported_at, file }) => [
    name,
    imported_at ? codes : 'not imported',
    file,
  ]);
  session.out.result({ items }, columns([['NAME', 'CODES', 'OFFICIAL FILE'], ...rows]));
}

function moves({
  projects_moved,
  projects_kept,
}: Schemas['ImportResult' | 'RegisterResult']): string {
  return `Projects that moved to it: ${projects_moved}; that keep their version: ${projects_kept}.`;
}
