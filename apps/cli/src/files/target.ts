import { randomUUID } from 'node:crypto';
import { constants, createWriteStream, openSync } from 'node:fs';
import type { Stats } from 'node:fs';
import { access, realpath, rename, stat } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { misuse } from '../failures.js';
import type { Content } from '../output/output.js';
import type { Session } from '../session.js';

interface TargetRules {
  /** A file that is already there is refused, with this advice. */
  ifExists?: string;
  /** The path of what the command reads, which it must not destroy. */
  input?: string;
  isSecret?: boolean;
}

/** A file to write. It appears whole, or not at all. */
export interface Target {
  path: string;
  write(content: Content): Promise<void>;
}

export function statIfAny(path: string): Promise<Stats | undefined> {
  return stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return undefined;
    throw error;
  });
}

/** Checked before the work, so that a mistyped path costs nothing. */
export async function targetAt(
  session: Session,
  given: string,
  { ifExists, input, isSecret }: TargetRules = {},
): Promise<Target> {
  const path = session.path(given);
  const existing = await statIfAny(path);
  if (existing?.isDirectory()) throw misuse(`${given} is a folder. Name a file.`);
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile())
    return { path, write: (content) => pipeline(content, createWriteStream(path)) };
  if (existing && input && isSameFile(existing, await statIfAny(input)))
    throw misuse(`${given} is the file that is being read. Choose another name.`);
  if (existing && ifExists) throw misuse(`${given} exists. ${ifExists}`);

  const real = existing ? await realpath(path) : path;
  await access(dirname(real), constants.W_OK);
  const mode = isSecret ? 0o600 : (existing?.mode ?? 0o666) & 0o777;
  const write = async (content: Content): Promise<void> => {
    const draft = session.scratch.adopt(join(dirname(real), `.accession-${randomUUID()}`));
    // Opened at once, or it could appear after a quick failure had been cleaned up.
    const fd = openSync(draft, 'wx', mode);
    await pipeline(content, createWriteStream(draft, { fd, flush: true }));
    await rename(draft, real);
  };
  return { path, write };
}

/** The format that a file's extension names, if it is one of those given. */
export function formatOf<Format extends string>(
  path: string | undefined,
  formats: readonly Format[],
): Format | undefined {
  const extension = extname(path ?? '')
    .slice(1)
    .toLowerCase();
  return formats.find((format) => format === extension);
}

function isSameFile(one: Stats, other: Stats | undefined): boolean {
  return one.dev === other?.dev && one.ino === other.ino;
}
