import { mkdir, realpath } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import type { Sheet } from '#tables';
import { misuse } from '../failures.js';
import type { Input } from '../files/input.js';
import { formatOf, statIfAny, targetAt } from '../files/target.js';
import type { Target } from '../files/target.js';
import type { Session } from '../session.js';
import type { Format } from './write-table.js';

export interface OutputFlags {
  output?: string;
  format?: Format;
  force?: boolean;
}

/** With no target, it is standard output. */
export interface Destination {
  format: Format;
  target?: Target;
}

/** One for each sheet. All are checked before any is written. */
export async function destinationsOf(
  session: Session,
  sheets: Sheet[],
  inputs: Input[],
  { output, format, force }: OutputFlags,
): Promise<Destination[]> {
  if (formatOf(output, ['xlsx', 'xls', 'zip', 'gz', 'json', 'jsonl']))
    throw misuse('The output is CSV or TSV. Name a .csv or .tsv file, or a folder.');
  const named = formatOf(output, ['csv', 'tsv']);
  const formatFor = ({ delimiter = '\t' }: Sheet): Format =>
    format ?? named ?? (delimiter === '\t' ? 'tsv' : 'csv');
  if (sheets.length > 1 && (!output || named))
    throw misuse(`There are ${sheets.length} tables. Name a folder for them with --output.`);
  if (!output) return [{ format: formatFor(sheets[0]!) }];

  const path = session.path(output);
  const isFolder =
    sheets.length > 1 || /[\\/]$/.test(output) || (await statIfAny(path))?.isDirectory();
  const files = sheets.map((sheet) =>
    isFolder
      ? join(output, `${sheet.name.replace(/[\\/:\p{Cc}]/gu, '_')}.${formatFor(sheet)}`)
      : output,
  );
  const twice = files.find((file, at) =>
    files.slice(0, at).some((other) => other.toLowerCase() === file.toLowerCase()),
  );
  if (twice) throw misuse(`Two tables would both be written to ${twice}. Rename one of them.`);
  for (const { path: folder } of inputs.filter((input) => input.isFolder)) {
    if (`${await resolved(path)}${sep}`.startsWith(`${await realpath(folder)}${sep}`))
      throw misuse(`${output} is in a folder that is being read. Choose another place.`);
  }
  if (isFolder) await mkdir(path, { recursive: true });

  const ifExists = force ? undefined : 'Choose another name, or use --force.';
  const destinations: Destination[] = [];
  for (const [at, file] of files.entries()) {
    for (const input of inputs) await targetAt(session, file, { input: input.path });
    destinations.push({
      format: formatFor(sheets[at]!),
      target: await targetAt(session, file, { ifExists }),
    });
  }
  return destinations;
}

/** Follows links as far as the path exists. */
async function resolved(path: string): Promise<string> {
  return (await statIfAny(path))
    ? realpath(path)
    : join(await resolved(dirname(path)), basename(path));
}
