import { dirname, isAbsolute, join } from 'node:path';
import { Failure, misuse } from '../failures.js';
import { statIfAny } from '../files/target.js';
import type { Session } from '../session.js';
import { localFiles } from './local-files.js';
import type { LocalFile } from './local-files.js';
import { readManifest, uploadEntries } from './manifests.js';
import type { UploadEntry } from './manifests.js';
import { matchByName } from './match-files.js';
import type { Matching } from './match-files.js';
import { registeredFiles } from './registered-files.js';
import type { RegisteredFile } from './registered-files.js';

export interface Sources {
  project?: string;
  manifest?: string;
}

/** Pairs what the user gave with the records that the server has. */
export async function uploadMatches(
  session: Session,
  given: string[],
  { project, manifest }: Sources,
): Promise<Matching> {
  if (!manifest && (given.length === 0 || !project))
    throw misuse('Give files or folders and a --project, or else a --manifest.');
  const files = await localFiles(session, given);
  if (given.length > 0 && files.length === 0)
    throw misuse(`There is no file in ${given.join(' or ')}.`);
  if (!manifest) return matchByName(await registeredFiles(await session.client(), project!), files);

  const listed = await readManifest(session, manifest, uploadEntries);
  const entries = [...new Map(listed.map((entry) => [entry.id, entry])).values()];
  const records = await recordsOf(session, entries, project);
  if (given.length > 0) {
    const named = records.map((record, at) => ({
      ...record,
      file_name: entries[at]!.path ?? record.file_name,
    }));
    const { matches, strays } = matchByName(named, files);
    return { matches, strays: strays.filter(({ isNamed }) => isNamed) };
  }
  const matches = [];
  for (const [at, record] of records.entries()) {
    const path = entries[at]!.path ?? record.file_name ?? '';
    matches.push({ record, candidates: await placedFile(session, manifest, path) });
  }
  return { matches, strays: [] };
}

async function recordsOf(
  session: Session,
  entries: UploadEntry[],
  given: string | undefined,
): Promise<RegisteredFile[]> {
  const client = await session.client();
  const projects = new Map<string, Map<string, RegisteredFile>>();
  const records: RegisteredFile[] = [];
  const errors = [];
  for (const { id, project: own } of entries) {
    const project = given ?? own;
    if (!project) throw misuse(`The manifest gives no project_id for ${id}. Add --project.`);
    if (!projects.has(project)) {
      const files = await registeredFiles(client, project);
      projects.set(project, new Map(files.map((file) => [file.id, file])));
    }
    const record = projects.get(project)!.get(id);
    if (record) records.push(record);
    else errors.push({ at: id, message: `${project} has no file with this id.` });
  }
  if (errors.length === 0) return records;
  const message = 'The manifest lists files that are not registered, so nothing was sent.';
  throw new Failure('data', 'unknown_files', message, { errors });
}

/** Beside the manifest, or else in the user's folder, which is where gdc-client looks. */
async function placedFile(session: Session, manifest: string, path: string): Promise<LocalFile[]> {
  for (const shown of isAbsolute(path) ? [path] : [join(dirname(manifest), path), path])
    if ((await statIfAny(session.path(shown)))?.isFile()) return localFiles(session, [shown]);
  return [];
}
