import { allItems, dataOf } from '#client';
import type { Schemas } from '#client';
import { misuse } from '../failures.js';
import { filePayload, inputAt } from '../files/input.js';
import { counted } from '../output/text.js';
import type { Session } from '../session.js';

export interface SubjectFlags {
  id?: string[];
  column?: string;
  encoding?: string;
}

const SUBJECTS = '/api/v1/projects/{project}/subjects';
const MOST_CASES_SHOWN = 10;

export async function listSubjects(
  session: Session,
  project: string,
  unregistered = false,
): Promise<void> {
  const { api } = await session.client();
  const path = { project };
  const { enforced } = await dataOf(api.GET(SUBJECTS, { params: { path, query: { limit: 1 } } }));
  const items: { submitter_id: string | null; id?: string }[] = unregistered
    ? await allItems((query) => api.GET(`${SUBJECTS}/unregistered`, { params: { path, query } }))
    : await allItems((query) => api.GET(SUBJECTS, { params: { path, query } }));
  if (!enforced) session.out.note(noList(project));
  session.out.result(
    { enforced, items },
    items.map(({ submitter_id, id }) => submitter_id ?? id!),
  );
}

export async function changeSubjects(
  session: Session,
  change: 'set' | 'add' | 'remove',
  project: string,
  file: string | undefined,
  { id: ids, column, encoding }: SubjectFlags,
): Promise<void> {
  if (!ids === (file === undefined)) throw misuse('Give either a file of ids, or --id.');
  const input = file === undefined ? undefined : await inputAt(session, file);
  if (input?.isFolder) throw misuse(`${file} is a folder. Name a file.`);
  const client = await session.client();
  const content = input ? client.sending(await filePayload(input.path)) : { body: { ids: ids! } };
  const request = { params: { path: { project }, query: { column, encoding } }, ...content };
  const { api } = client;
  const sent =
    change === 'set'
      ? api.PUT(SUBJECTS, request)
      : api.POST(change === 'add' ? SUBJECTS : `${SUBJECTS}/remove`, request);
  report(session, project, await dataOf(sent));
}

export async function clearSubjects(session: Session, project: string): Promise<void> {
  const { api } = await session.client();
  report(session, project, await dataOf(api.DELETE(SUBJECTS, { params: { path: { project } } })));
}

function noList(project: string): string {
  return `${project} has no list of subjects, so any case is accepted.`;
}

function report(session: Session, project: string, result: Schemas['SubjectsChange']): void {
  const { enforced, total, added, removed, unregistered, warnings } = result;
  const lines = warnings.map((message) => `warning: ${message}`);
  const size = `${project} has ${counted(total, 'registered subject')}`;
  lines.push(enforced ? `${size}: ${added} added, ${removed} removed.` : noList(project));
  if (unregistered > 0) {
    const shown = result.unregistered_cases.slice(0, MOST_CASES_SHOWN);
    const all = session.command('project', 'subjects', 'list', project, '--unregistered');
    lines.push(
      `${counted(unregistered, 'stored case is', 'stored cases are')} not on the list, which blocks submit and release:`,
      ...shown.map(({ submitter_id, id }) => `  ${submitter_id ?? id}`),
      ...(unregistered > shown.length ? [`See them all with: ${all}`] : []),
    );
  }
  session.out.result(result, lines);
}
