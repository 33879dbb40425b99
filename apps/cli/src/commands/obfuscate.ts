import { Command } from 'commander';
import type { ObfuscateFlags } from '../obfuscate/obfuscate.js';
import type { Session } from '../session.js';
import { choice, define, repeated } from './define.js';
import { readOptionsOf, withReadFlags } from './read-flags.js';

/** These need a dictionary. */
const UNUSED_READ_FLAGS = ['--type', '--decimal', '--value', '--literal'];

export function addObfuscateCommand(program: Command, session: Session): void {
  const command = define(
    program,
    'obfuscate',
    'Turn dates into days from diagnosis, capped at 90 years, sending nothing',
    [
      'obfuscate patients.csv --output demographic.tsv',
      'obfuscate demographic.csv diagnosis.csv visits.xlsx --output ready/',
      "obfuscate visits.csv --case MRN --date 'Seen=days_to_follow_up' --date-order dmy",
    ],
  )
    .argument('<files...>', 'CSV, TSV, xlsx, zip or a folder; - is standard input')
    .option(
      '-o, --output <path>',
      'a file, or a folder for several tables (default: standard output)',
    )
    .addOption(
      choice('--format <format>', "default: by the output's name, or as read", ['tsv', 'csv']),
    )
    .option('--force', 'replace an earlier output; an input is never replaced')
    .option('--case <heading>', "the column that names a row's case (repeatable)", repeated)
    .option('--date <heading[=days_to_…]>', 'a column of dates (repeatable)', repeated)
    .option(
      '--index <heading>',
      'the date that is day 0, in place of the diagnosis (repeatable)',
      repeated,
    )
    .option('--keep <heading>', 'a column to pass on as it stands (repeatable)', repeated);
  for (const option of withReadFlags(new Command()).options)
    if (!UNUSED_READ_FLAGS.includes(option.long!)) command.addOption(option);
  command.action(async (files: string[], flags: ObfuscateFlags) => {
    const { obfuscate } = await import('../obfuscate/obfuscate.js');
    await obfuscate(session, files, flags, readOptionsOf(flags));
  });
}
