import { readFile } from 'node:fs/promises';
import type { CodeList } from '#dictionary';
import { RESERVED_CODINGS, readRelease, reservedCoding } from '#loader';
import { misuse } from '../failures.js';
import type { Session } from '../session.js';

export type Reserved = (name: string) => Promise<CodeList | undefined>;

export const CODING_OFFLINE = 'With no server, give the official file as --coding NAME=FILE.';

/** The reserved ICD codings, from release files that are each given as NAME=FILE. */
export async function releaseFiles(session: Session, given: string[] = []): Promise<Reserved> {
  const lists = new Map<string, CodeList>();
  for (const each of given) {
    const [, name = '', file = ''] = /^([^=]+)=(.+)$/.exec(each) ?? [];
    const coding = reservedCoding(name);
    if (!coding) {
      const names = RESERVED_CODINGS.map((reserved) => reserved.name).join(', ');
      throw misuse(`--coding must be NAME=FILE, where NAME is one of ${names}.`);
    }
    lists.set(coding.name, (await readRelease(await readFile(session.path(file)), coding)).list);
  }
  return (name) => Promise.resolve(lists.get(name));
}
