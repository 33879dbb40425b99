import { lstat, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { RETRY_SECONDS } from '#client';
import type { AccessionClient } from '#client';
import { isUuid } from '#formats';
import { Failure, misuse } from '../failures.js';
import { statIfAny } from '../files/target.js';
import type { Session } from '../session.js';
import { fetchFile } from './fetch-file.js';
import { inParallel } from './in-parallel.js';
import { md5Of } from './local-files.js';
import { downloadIds, readManifest } from './manifests.js';
import { Meter, totalSize } from './meter.js';
import { failedFile, reportOutcomes, resumable, transferred } from './outcomes.js';
import type { Outcome } from './outcomes.js';
import { describedFiles, filesOfProject } from './remote-files.js';
import type { RemoteFile } from './remote-files.js';
import { placesOf } from './safe-names.js';

export interface DownloadFlags {
  manifest?: string;
  project?: string;
  url?: string;
  output: string;
  byId?: boolean;
  force?: boolean;
  parallel: number;
}

const HEADINGS = {
  downloaded: 'Downloaded and verified',
  skipped: 'Here already',
  not_found: 'Not found',
  failed: 'Failed',
};
const PUBLIC_ONLY = 'No credentials for this site were used, so only open, released files come.';

type Result = Outcome<keyof typeof HEADINGS>;

interface Job {
  session: Session;
  client: AccessionClient;
  flags: DownloadFlags;
  meter: Meter;
}

export async function download(
  session: Session,
  given: string[],
  flags: DownloadFlags,
): Promise<void> {
  const ids = await idsOf(session, given, flags);
  const client = await session.clientAt(flags.url);
  const files =
    ids.length > 0
      ? await describedFiles(client, ids, flags.project)
      : await filesOfProject(client, flags.project!);
  if (ids.length === 0 && files.length === 0) {
    const message = `${flags.project} has no file that you can download.`;
    throw new Failure(
      'refused',
      'no_files',
      client.isSignedIn ? message : `${message} ${PUBLIC_ONLY}`,
    );
  }
  await mkdir(session.path(flags.output), { recursive: true });

  const meter = new Meter(session.out.progress, 'Downloading', totalSize(files));
  const places = placesOf(files, flags.byId ?? false);
  const outcomes: Result[] = [];
  await resumable(session, () =>
    inParallel([...files.entries()], flags.parallel, async ([at, file]) => {
      const path = join(flags.output, places[at]!);
      const outcome = await save({ session, client, flags, meter }, file, path).catch(failedFile);
      outcomes[at] = { id: file.id, file_name: file.name, path, ...outcome };
    }),
  );
  const known = new Set(files.map(({ id }) => id));
  const message = 'There is no such file, it has no validated bytes, or you may not see it.';
  for (const id of ids)
    if (!known.has(id)) outcomes.push({ result: 'not_found', id, message, exit: 'refused' });
  const wasRefused = outcomes.some(({ exit }) => exit === 'refused');
  reportOutcomes(
    session,
    outcomes,
    HEADINGS,
    wasRefused && !client.isSignedIn ? [PUBLIC_ONLY] : [],
  );
}

async function idsOf(session: Session, given: string[], flags: DownloadFlags): Promise<string[]> {
  const { manifest, project } = flags;
  if (given.length === 0 && !manifest && !project)
    throw misuse("Give the files' ids, a --manifest, or a --project.");
  const named = given.flatMap((each) => each.split(','));
  const wrong = named.find((id) => !isUuid(id));
  if (wrong !== undefined)
    throw misuse(`"${wrong}" is not a file's id, which is a UUID. A manifest needs --manifest.`);
  const listed = manifest ? await readManifest(session, manifest, downloadIds) : [];
  return [...new Set([...named.map((id) => id.toLowerCase()), ...listed])];
}

async function save(job: Job, file: RemoteFile, shown: string): Promise<Result> {
  const { session, client, flags, meter } = job;
  const path = session.path(shown);
  const onProgress = meter.stream();
  const there = await statIfAny(path);
  if (there?.isFile() && there.size === file.size) {
    if ((await md5Of({ path, size: file.size }, onProgress)) === file.md5)
      return { result: 'skipped' };
  }
  if (there?.isDirectory()) throw misuse('A folder has this name. Move it, or add --by-id.');
  if (!flags.force && (await lstat(path).catch(() => undefined)))
    throw misuse('A different file has this name. Add --force to replace it, or --by-id.');
  await mkdir(dirname(path), { recursive: true });
  const { retrySeconds = RETRY_SECONDS } = session;
  const mayOverwrite = flags.force ?? false;
  const kept = await fetchFile({ client, file, path, mayOverwrite, retrySeconds, onProgress });
  return { result: 'downloaded', ...transferred(file.size, kept) };
}
