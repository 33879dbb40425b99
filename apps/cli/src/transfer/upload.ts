import { Failure, failureOf } from '../failures.js';
import type { Session } from '../session.js';
import { inParallel } from './in-parallel.js';
import { md5Of } from './local-files.js';
import type { LocalFile } from './local-files.js';
import type { Match } from './match-files.js';
import { Meter } from './meter.js';
import { failedFile, reportOutcomes, resumable, transferred } from './outcomes.js';
import { MIB } from './parts.js';
import { hasGoodBytes, isBeingChecked, untilJudged } from './registered-files.js';
import type { RegisteredFile } from './registered-files.js';
import { sendFile } from './send-file.js';
import type { Sender } from './send-file.js';
import { HEADINGS, accountFor, nextSteps, verdictOn } from './upload-account.js';
import type { Result } from './upload-account.js';
import { uploadMatches } from './upload-sources.js';
import type { Sources } from './upload-sources.js';

export interface UploadFlags extends Sources {
  dryRun?: boolean;
  /** In MiB. */
  partSize: number;
  parallel: number;
}

interface Job extends Sender {
  session: Session;
  isDryRun: boolean;
  checksums: Map<LocalFile, Promise<string>>;
}

export async function upload(session: Session, given: string[], flags: UploadFlags): Promise<void> {
  const matching = await uploadMatches(session, given, flags);
  const due = matching.matches.filter(
    ({ record, candidates }) =>
      !hasGoodBytes(record) && candidates.some(({ size }) => size === record.file_size),
  );
  const total = due.reduce((sum, { record }) => sum + record.file_size!, 0);
  const job: Job = {
    session,
    client: await session.client(),
    meter: new Meter(session.out.progress, 'Uploading', total),
    partSize: flags.partSize * MIB,
    parallel: flags.parallel,
    isDryRun: flags.dryRun ?? false,
    checksums: new Map(),
  };
  const first = due.find(({ record }) => !isBeingChecked(record));
  if (first) await requireWelcome(job, first.record);

  const results = new Map<Match, Result | undefined>();
  const send = async (match: Match): Promise<void> =>
    void results.set(match, await sent(job, match));
  const isSmall = ({ record }: Match): boolean => record.file_size! <= job.partSize;
  await resumable(session, async () => {
    await inParallel(due.filter(isSmall), job.parallel, send);
    // These fill the connections with their parts.
    for (const match of due) if (!isSmall(match)) await send(match);
  });
  // Last, so that the server checks one file while the next is sent.
  for (const [match, result] of results) {
    if (result?.result !== 'validated') continue;
    session.out.progress.show('Validating');
    results.set(match, { ...result, ...verdictOn(await untilJudged(job.client, match.record)) });
  }

  const checksums = new Map<LocalFile, string | undefined>();
  for (const [file, md5] of job.checksums) checksums.set(file, await md5.catch(() => undefined));
  const outcomes = accountFor(matching, results, checksums, flags.manifest !== undefined);
  reportOutcomes(session, outcomes, HEADINGS, nextSteps(session, outcomes, matching));
}

/** A locked project or a missing role is better met before an hour of reading. */
async function requireWelcome({ client }: Job, { route }: RegisteredFile): Promise<void> {
  await client.text({ method: 'PUT', path: `${route}/_dry_run` }).catch((error: unknown) => {
    const { exit, code, message, details } = failureOf(error);
    // These concern only that file, and are reported with it.
    if (details.status === 409 || details.status === 413) return;
    throw exit === 'data' ? new Failure('refused', code, message, details) : error;
  });
}

/** Nothing, if no candidate has the record's checksum. */
async function sent(job: Job, { record, candidates }: Match): Promise<Result | undefined> {
  for (const file of candidates.filter(({ size }) => size === record.file_size)) {
    const about = { id: record.id, file_name: record.file_name, path: file.shown };
    try {
      if ((await checksumOf(job, file)) !== record.md5sum?.toLowerCase()) continue;
      if (job.isDryRun) return { ...about, result: 'ready' };
      const resumed = await bytesSent(job, record, file);
      return { ...about, result: 'validated', ...transferred(file.size, resumed) };
    } catch (error) {
      return { ...about, ...failedFile(error) };
    }
  }
  return undefined;
}

async function bytesSent(job: Job, record: RegisteredFile, file: LocalFile): Promise<number> {
  if (!isBeingChecked(record)) return sendFile(job, record, file);
  job.meter.stream()(file.size);
  return file.size;
}

function checksumOf({ session, checksums, partSize }: Job, file: LocalFile): Promise<string> {
  const show = (bytes: number): void => session.out.progress.show('Checking', bytes / file.size);
  if (!checksums.has(file))
    checksums.set(file, md5Of(file, file.size > partSize ? show : undefined));
  return checksums.get(file)!;
}
