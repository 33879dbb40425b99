import { parseArgs } from 'node:util';
import { StartupError } from '#platform';

export const USAGE = `Usage:
  create TARGET [--keep=N]    Back the site up into a new folder under TARGET.
                              --keep then removes all but the newest N backups there.
                              --without-files leaves out the bytes of data files.
  restore SOURCE [--replace]  Restore one backup, or the newest under a TARGET, into a stopped site.
                              --replace allows it to overwrite what the site holds.

TARGET and SOURCE are a folder or s3://bucket/prefix, reached with the ACCESSION_S3_* settings.
The site is the cluster that ACCESSION_{AUTH,INTAKE,STAGING,SEARCH}_DATABASE_URL name, or without
them the embedded site in ACCESSION_DATA_DIR. See docs/backup.md.`;

export type Command =
  | { name: 'help' }
  | { name: 'create'; target: string; keep: number | undefined; withFiles: boolean }
  | { name: 'restore'; source: string; replace: boolean };

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  keep: { type: 'string' },
  replace: { type: 'boolean' },
  'without-files': { type: 'boolean' },
} as const;

export function parseCommand(args: string[]): Command {
  const { values, positionals } = split(args);
  const { help, keep, replace = false, 'without-files': withoutFiles } = values;
  const [name, place, ...more] = positionals;
  if (help) return { name: 'help' };
  if (name !== 'create' && name !== 'restore') refuse('The command must be create or restore.');
  if (!place || more.length > 0) refuse(`${name} takes one folder or s3:// address.`);
  if (name === 'restore') {
    if (keep !== undefined) refuse('--keep goes with create.');
    if (withoutFiles) refuse('--without-files goes with create.');
    return { name, source: place, replace };
  }
  if (replace) refuse('--replace goes with restore.');
  if (keep !== undefined && !/^[1-9]\d*$/.test(keep))
    refuse('--keep must be a whole number from 1.');
  return {
    name,
    target: place,
    keep: keep === undefined ? undefined : Number(keep),
    withFiles: !withoutFiles,
  };
}

function split(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message.split('. ')[0]!);
  }
}

function refuse(fault: string): never {
  throw new StartupError(`${fault}\n\n${USAGE}`);
}
