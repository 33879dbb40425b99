import { counted } from '../output/text.js';
import type { Session } from '../session.js';
import type { LocalFile } from './local-files.js';
import type { Match, Matching } from './match-files.js';
import type { Outcome } from './outcomes.js';
import { hasGoodBytes } from './registered-files.js';
import type { RegisteredFile } from './registered-files.js';

export const HEADINGS = {
  validated: 'Uploaded and validated',
  ready: 'Ready to upload',
  skipped: 'Validated already',
  unregistered: 'Not sent, because no record has this file_name',
  absent: 'Registered and still to be uploaded, but not found here',
  mismatch: 'Not sent, because the record describes another file',
  failed: 'Failed',
};

export type Result = Outcome<keyof typeof HEADINGS>;

const REJECTIONS: Record<string, string> = {
  md5sum: 'The bytes that arrived do not have the registered MD5.',
  file_size: 'The bytes that arrived do not have the registered size.',
  file_format: 'The file is not in the registered format.',
};

/** Nothing to add, if the server has validated the file. */
export function verdictOn(record: RegisteredFile): Partial<Result> {
  if (hasGoodBytes(record)) return {};
  const { file_state, error_type } = record;
  const message =
    REJECTIONS[error_type ?? ''] ?? `The file is now in the state ${file_state}. Send it again.`;
  return { result: 'failed', message, exit: 'data' };
}

/** An outcome for each local file, and for each record that still lacks its bytes. */
export function accountFor(
  { matches, strays }: Matching,
  sent: Map<Match, Result | undefined>,
  checksums: Map<LocalFile, string | undefined>,
  areAllWanted: boolean,
): Result[] {
  const outcomes = matches.map((match) => sent.get(match) ?? skipped(match, checksums));
  const used = new Set(outcomes.map((outcome) => outcome?.path));
  const unused = (file: LocalFile): boolean => !used.has(file.shown);
  const blame = (record: RegisteredFile, file: LocalFile): Result => {
    used.add(file.shown);
    return mismatch(record, file, checksums.get(file));
  };

  for (const [at, { record, candidates }] of matches.entries()) {
    if (outcomes[at] || hasGoodBytes(record)) continue;
    const { id, file_name } = record;
    const file = candidates.find(unused);
    const exit = areAllWanted ? 'data' : 'fine';
    outcomes[at] = file ? blame(record, file) : { result: 'absent', id, file_name, exit };
  }
  // Further files of a registered name: copies, or others that have no record of their own.
  for (const { record, candidates } of matches)
    for (const file of candidates.filter(unused)) {
      used.add(file.shown);
      outcomes.push(fits(record, file, checksums) ? copyOf(record, file) : blame(record, file));
    }

  const isHopeless = matches.every(({ candidates }) => candidates.length === 0);
  for (const { shown, isNamed } of strays)
    outcomes.push({
      result: 'unregistered',
      path: shown,
      exit: isNamed || isHopeless ? 'data' : 'fine',
    });
  return outcomes.filter((outcome) => outcome !== undefined);
}

export function nextSteps(session: Session, outcomes: Result[], { matches }: Matching): string[] {
  const has = (...results: Result['result'][]): boolean =>
    outcomes.some(({ result }) => results.includes(result));
  const unknown = outcomes.find(
    ({ result, exit }) => exit === 'data' && /^(unreg|mism)/.test(result),
  );
  if (unknown)
    return [
      '',
      'A file needs a committed record with its file_name, file_size and md5sum. To print those:',
      `  ${session.command('checksums', unknown.path!)}`,
    ];
  if (has('ready')) return ['', 'This was a dry run, so nothing was sent.'];
  if (has('failed', 'absent') || !matches[0]) return [];
  const check = session.command('check', '--project', matches[0].record.project);
  return ['', 'To see whether the project is ready for release:', `  ${check}`];
}

/** A validated file is not read again: its name and its size are enough. */
function skipped(
  { record, candidates }: Match,
  checksums: Map<LocalFile, string | undefined>,
): Result | undefined {
  const file = hasGoodBytes(record) && candidates.find((each) => fits(record, each, checksums));
  if (!file) return undefined;
  return { result: 'skipped', id: record.id, file_name: record.file_name, path: file.shown };
}

function fits(
  { file_size, md5sum }: RegisteredFile,
  file: LocalFile,
  checksums: Map<LocalFile, string | undefined>,
): boolean {
  const md5 = checksums.get(file);
  return file.size === file_size && (md5 === undefined || md5 === md5sum?.toLowerCase());
}

function copyOf({ id, file_name }: RegisteredFile, { shown }: LocalFile): Result {
  const message = 'Another file of this name and size fits the record.';
  return { result: 'unregistered', id, file_name, path: shown, message };
}

function mismatch(record: RegisteredFile, file: LocalFile, md5: string | undefined): Result {
  const { id, file_name, file_size, md5sum, submitter_id } = record;
  const owner = `the record ${submitter_id ?? id}`;
  const message =
    file.size === file_size
      ? `Its MD5 is ${md5}, but ${owner} has ${md5sum}.`
      : `It has ${counted(file.size, 'byte')}, but ${owner} has ${file_size?.toLocaleString('en') ?? 'no file_size'}.`;
  return { result: 'mismatch', id, file_name, path: file.shown, message, exit: 'data' };
}
