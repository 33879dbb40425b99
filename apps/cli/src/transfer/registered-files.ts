import { setTimeout } from 'node:timers/promises';
import { allItems, dataOf } from '#client';
import type { AccessionClient, Schemas } from '#client';

const ROUTE = '/api/v1/projects/{project}/files';
const STATES_WITH_GOOD_BYTES = ['validated', 'submitted', 'released', 'processing', 'processed'];
const STATES_BEING_CHECKED = ['uploaded', 'validating'];
const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

/** A record that describes a data file, and where its bytes are sent. */
export type RegisteredFile = Schemas['DataFile'] & { project: string; route: string };

export async function registeredFiles(
  { api }: AccessionClient,
  given: string,
): Promise<RegisteredFile[]> {
  const path = { project: given };
  const items = await allItems((query) => api.GET(ROUTE, { params: { path, query } }));
  const root = await gdcPath(api, given);
  return items.map((item) => ({ ...item, project: given, route: `${root}/files/${item.id}` }));
}

/** The GDC's routes name a project by its program and its code. */
export async function gdcPath(api: AccessionClient['api'], project: string): Promise<string> {
  const params = { path: { project } };
  const { program, code } = await dataOf(api.GET('/api/v1/projects/{project}', { params }));
  return `/v0/submission/${encodeURIComponent(program)}/${encodeURIComponent(code)}`;
}

export function hasGoodBytes({ file_state }: RegisteredFile): boolean {
  return STATES_WITH_GOOD_BYTES.includes(file_state);
}

export function isBeingChecked({ file_state }: RegisteredFile): boolean {
  return STATES_BEING_CHECKED.includes(file_state);
}

/** The record once the server has passed its verdict on the bytes. */
export async function untilJudged(
  { api }: AccessionClient,
  file: RegisteredFile,
): Promise<RegisteredFile> {
  const params = { path: { project: file.project }, query: { id: [file.id] } };
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    const { items } = await dataOf(api.GET(ROUTE, { params }));
    const now: RegisteredFile = { ...file, ...(items[0] ?? { file_state: 'deleted' }) };
    if (!isBeingChecked(now)) return now;
    await setTimeout(pause);
  }
}
