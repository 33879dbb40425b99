import { InvalidArgumentError, Option } from 'commander';
import type { Command } from 'commander';
import { COMMIT_MODES } from '#contracts';
import type { ValidateFlags } from '../offline/validate.js';
import { submit } from '../remote/submit.js';
import type { SubmitFlags } from '../remote/next-steps.js';
import type { Session } from '../session.js';
import { choice, define, projectOption, repeated, requiredProject, wholeNumber } from './define.js';
import { readOptionsOf, withReadFlags } from './read-flags.js';

const FILE = 'CSV, TSV, xlsx, JSON Lines, gzip, zip or a folder; - is standard input';

export function reportOption(): Option {
  const description = 'write every finding as .xlsx (your table, marked), .csv or .json';
  return new Option('--report <file>', description);
}

export function keyOption(): Option {
  const description = 'running the command again with this key, within a day, repeats nothing';
  return new Option('--idempotency-key <key>', description).argParser((key) => {
    if (/^[!-~]{1,255}$/.test(key)) return key;
    throw new InvalidArgumentError('It must be 1 to 255 ASCII characters, with no space.');
  });
}

export function addFileCommands(program: Command, session: Session): void {
  const validating = define(program, 'validate', 'Check a file on this machine, sending nothing', [
    'validate samples.csv --dictionary biobank --type sample',
    'validate cases.xlsx --dictionary ./schemas --report marked.xlsx',
    'validate samples.csv --dictionary biobank --type sample --print > records.jsonl',
    'validate cohort/',
  ])
    .argument('<file>', FILE)
    .option(
      '-d, --dictionary <name-or-path>',
      "biobank, genomics, a dictionary's folder or a saved dictionary; a file set has its own",
    )
    .addOption(projectOption("fetch this project's dictionary instead").conflicts('dictionary'))
    .option('--print', 'write the records as they were read, as JSON Lines')
    .addOption(reportOption())
    .option(
      '--coding <name=file>',
      'the official file of a reserved ICD coding (repeatable)',
      repeated,
    )
    .option('--rule-option <name>', 'an option that the site has turned on (repeatable)', repeated);
  withReadFlags(validating).action(async (file: string, flags: ValidateFlags) => {
    const { validate } = await import('../offline/validate.js');
    await validate(session, file, flags, readOptionsOf(flags));
  });

  const submitting = define(program, 'submit', 'Upload a file, show what to fix, and commit it', [
    'submit samples.csv --project NORTH-BANK --type sample --commit',
    'submit bank.xlsx --project NORTH-BANK --report marked.xlsx',
    'submit marked.xlsx --project NORTH-BANK --replaces 4 --commit',
    'submit nightly.zip --project NORTH-BANK --commit --mode replace --json',
    'submit biospecimen.xml --project NORTH-SEQ --commit',
  ])
    .argument('<file>', `BCR XML, ${FILE}`)
    .addOption(requiredProject())
    .option('--commit', 'if it has no errors, commit it with all else that is staged')
    .addOption(
      choice('--mode <mode>', 'default: update; replace deletes what is not staged', COMMIT_MODES),
    )
    .option('--allow-errors', 'commit the valid rows even if others have errors')
    .option('--replaces <submission>', 'take the place of this staged submission', wholeNumber)
    .option('--dry-run', 'check it on the server, and stage and commit nothing')
    .addOption(reportOption())
    .addOption(keyOption());
  withReadFlags(submitting).action((file: string, flags: SubmitFlags) =>
    submit(session, file, flags, readOptionsOf(flags)),
  );
}
