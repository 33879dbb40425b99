import type { ReadOptions } from '#contracts';
import { wordsOf } from '../commands/read-flags.js';
import type { Session } from '../session.js';
import type { CommitFlags } from './commit.js';
import { dictionaryContent } from './project-state.js';
import type { Submission } from './project-state.js';

export interface SubmitFlags extends Pick<CommitFlags, 'project' | 'allowErrors'> {
  commit?: boolean;
  mode?: CommitFlags['mode'];
  dryRun?: boolean;
  replaces?: number;
  report?: string;
  idempotencyKey?: string;
}

export interface Job {
  session: Session;
  file: string;
  flags: SubmitFlags;
  options: ReadOptions;
}

/** The exact commands with which to go on from a staged submission that has errors. */
export async function waysOn(job: Job, submission: Submission): Promise<string[]> {
  const { session, flags } = job;
  const { project, mode } = flags;
  const { graph, dataset } = await dictionaryContent(session, project);
  // Linked records are committed whole or not at all.
  const mayCommitPart = submission.passed > 0 && !graph && !dataset;
  const replacing = mode === 'replace' ? ['--mode', mode, '--allow-errors'] : [];
  const commitPart = [
    `To commit only the valid rows${mode === 'replace' ? ', and delete every other record' : ''}:`,
    `  ${session.command('commit', '--project', project, ...replacing)}`,
  ];
  return [
    'It is staged, but not committed. Correct the file, and send it in place of this one:',
    sendAgain(job, submission),
    ...(mayCommitPart ? commitPart : []),
    'To discard it:',
    `  ${session.command('reject', submission.number, '--project', project)}`,
  ];
}

export function sendAgain({ session, file, flags, options }: Job, { number }: Submission): string {
  const { project, commit, mode } = flags;
  const committing = [...(commit ? ['--commit'] : []), ...(mode ? ['--mode', mode] : [])];
  const words = [file, '--project', project, ...wordsOf(options), '--replaces', number];
  return `  ${session.command('submit', ...words, ...committing)}`;
}
