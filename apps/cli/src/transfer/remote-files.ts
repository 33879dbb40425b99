import { ApiError, payloadOf } from '#client';
import type { AccessionClient, Call } from '#client';
import { readDelimitedTable } from '#formats';
import { hasGoodBytes, registeredFiles } from './registered-files.js';

const IDS_AT_ONCE = 500;
const HITS_AT_ONCE = 1000;

export interface RemoteFile {
  id: string;
  name: string;
  size: number;
  md5: string;
  /** Where its bytes are. */
  route: string;
}

/** Leaves out any that the site does not describe to this caller. */
export async function describedFiles(
  client: AccessionClient,
  ids: string[],
  project?: string,
): Promise<RemoteFile[]> {
  // Two projects may use one id.
  const query = project ? `?project_id=${encodeURIComponent(project)}` : '';
  const files: RemoteFile[] = [];
  for (let at = 0; at < ids.length; at += IDS_AT_ONCE)
    files.push(...(await described(client, ids.slice(at, at + IDS_AT_ONCE), query)));
  return files;
}

/** All that a member has uploaded. For anyone else, the open files of the latest release. */
export async function filesOfProject(
  client: AccessionClient,
  project: string,
): Promise<RemoteFile[]> {
  const own = client.isSignedIn && (await registeredFiles(client, project).catch(unlessHidden));
  if (own)
    return describedFiles(
      client,
      own.filter(hasGoodBytes).map(({ id }) => id),
      project,
    );
  const is = (field: string, value: string): object => ({ op: '=', content: { field, value } });
  const filters = {
    op: 'and',
    content: [is('cases.project.project_id', project), is('access', 'open')],
  };
  const ids = new Set<string>();
  for (let from = 0; from === ids.size; from += HITS_AT_ONCE) {
    const query = { filters, fields: 'file_id', sort: 'file_id:asc', from, size: HITS_AT_ONCE };
    const reply = await client.text(posting('/v0/files', query));
    const { hits } = (JSON.parse(reply) as { data: { hits: { file_id: string }[] } }).data;
    for (const { file_id } of hits) ids.add(file_id);
  }
  return describedFiles(client, [...ids], project);
}

/** One unknown id gets the whole request refused, so the rest are found by halving. */
async function described(
  client: AccessionClient,
  ids: string[],
  query: string,
): Promise<RemoteFile[]> {
  const manifest = await client.text(posting(`/manifest${query}`, { ids })).catch(unlessHidden);
  if (manifest !== undefined) return filesIn(manifest, new Set(ids), query);
  if (ids.length === 1) return [];
  const half = ids.length >> 1;
  const first = await described(client, ids.slice(0, half), query);
  return [...first, ...(await described(client, ids.slice(half), query))];
}

function filesIn(manifest: string, asked: Set<string>, query: string): RemoteFile[] {
  return readDelimitedTable(manifest, ['id'])
    .rows.map(({ cells: [id = '', name = '', md5 = '', size] }) => {
      return { id, name, md5: md5.toLowerCase(), size: Number(size), route: `/data/${id}${query}` };
    })
    .filter(({ id, md5 }) => asked.has(id) && /^[0-9a-f]{32}$/.test(md5));
}

function posting(path: string, body: object): Call {
  return { method: 'POST', path, payload: payloadOf(JSON.stringify(body), 'application/json') };
}

function unlessHidden(error: unknown): undefined {
  if (error instanceof ApiError && [403, 404].includes(error.problem.status)) return undefined;
  throw error;
}
