import type { Command } from 'commander';
import { COMMIT_MODES } from '#contracts';
import { commitCommand } from '../remote/commit.js';
import type { CommitFlags } from '../remote/commit.js';
import { reject } from '../remote/reject.js';
import { reportCommand } from '../remote/report.js';
import { projectStatus, submissionStatus } from '../remote/status.js';
import type { StatusFlags } from '../remote/status.js';
import type { Session } from '../session.js';
import { choice, define, requiredProject, wholeNumber } from './define.js';

export function addStagingCommands(program: Command, session: Session): void {
  define(program, 'status', 'Show what is staged and committed, or how a submission stands', [
    'status --project NORTH-BANK',
    'status 4 --project NORTH-BANK --wait',
  ])
    .argument('[submission]', 'its number', wholeNumber)
    .addOption(requiredProject())
    .option('--wait', 'wait until the checks are done')
    .action((number: number | undefined, flags: StatusFlags) =>
      number === undefined
        ? projectStatus(session, flags)
        : submissionStatus(session, number, flags),
    );

  define(program, 'report', "Show a submission's findings by their cause", [
    'report 4 --project NORTH-BANK',
    'report 4 --project NORTH-BANK --output marked.xlsx',
  ])
    .argument('<submission>', 'its number', wholeNumber)
    .addOption(requiredProject())
    .option('-o, --output <file>', 'also write them as .xlsx (your table, marked), .csv or .json')
    .action((number: number, flags: { project: string; output?: string }) =>
      reportCommand(session, number, flags),
    );

  define(program, 'commit', 'Commit the valid rows of all that is staged', [
    'commit --project NORTH-BANK',
    'commit --project NORTH-BANK --mode replace',
  ])
    .addOption(requiredProject())
    .addOption(
      choice('--mode <mode>', 'replace deletes what is not staged', COMMIT_MODES).default('update'),
    )
    .option('--allow-errors', 'let a replace delete the records whose rows have errors')
    .option('--allow-empty', 'let a replace delete every record')
    .action((flags: CommitFlags) => commitCommand(session, flags));

  define(program, 'reject', 'Discard one staged submission, or all of them', [
    'reject 4 --project NORTH-BANK',
    'reject --project NORTH-BANK',
  ])
    .argument('[submission]', 'its number', wholeNumber)
    .addOption(requiredProject())
    .action((number: number | undefined, { project }: { project: string }) =>
      reject(session, project, number),
    );
}
