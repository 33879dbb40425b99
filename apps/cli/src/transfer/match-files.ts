import { matchingName } from './local-files.js';
import type { LocalFile } from './local-files.js';
import type { RegisteredFile } from './registered-files.js';

/** A record, and the local files that may be its bytes. Only a checksum can choose among them. */
export interface Match {
  record: RegisteredFile;
  candidates: LocalFile[];
}

export interface Matching {
  matches: Match[];
  /** The local files whose name no record gives. */
  strays: LocalFile[];
}

export function matchByName(records: RegisteredFile[], files: LocalFile[]): Matching {
  const byName = new Map<string, LocalFile[]>();
  for (const file of files) {
    const name = matchingName(file.path);
    if (!byName.get(name)?.push(file)) byName.set(name, [file]);
  }
  const names = records.map(({ file_name }) => matchingName(file_name ?? ''));
  const registered = new Set(names);
  const matches = records.map((record, at) => ({
    record,
    candidates: byName.get(names[at]!) ?? [],
  }));
  return { matches, strays: files.filter(({ path }) => !registered.has(matchingName(path))) };
}
