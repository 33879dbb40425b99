import type { Command } from 'commander';
import { misuse } from '../failures.js';
import { listReleases, release, setSwitches, takeStep } from '../remote/life.js';
import type { ReleaseFlags } from '../remote/life.js';
import { check, pairs } from '../remote/readiness.js';
import type { Session } from '../session.js';
import { define, pathSegment, requiredProject } from './define.js';

const DRY_RUN = ['--dry-run', 'say whether it would succeed, and change nothing'] as const;
const STEPS = [
  ['review', 'Lock its records, so that they can be looked over'],
  ['open', 'Unlock it for changes'],
  ['submit', 'Hand in what was reviewed, which can then never be deleted'],
] as const;

export function addCheckCommands(program: Command, session: Session): void {
  define(program, 'check', 'Show what stands between a project and its release', [
    'check --project NORTH-SEQ',
    'check --project NORTH-SEQ --all --json',
  ])
    .addOption(requiredProject())
    .option('--all', 'name every record, and not only the first of each check')
    .action(({ project, all }: { project: string; all?: boolean }) => check(session, project, all));
  define(program, 'pairs', 'Show the normal that each tumor is paired with, and why', [
    'pairs --project NORTH-SEQ',
  ])
    .addOption(requiredProject())
    .action(({ project }: { project: string }) => pairs(session, project));
}

/** Under `project`. */
export function addLifeCommands(group: Command, session: Session): void {
  const about = (usage: string, summary: string, rest = ''): Command =>
    define(group, usage, summary, [`project ${usage} NORTH-SEQ${rest}`]).argument(
      '<project>',
      'its project_id or its number',
      pathSegment,
    );

  for (const [step, summary] of STEPS) {
    about(step, summary)
      .option(...DRY_RUN)
      .action((project: string, { dryRun }: { dryRun?: boolean }) =>
        takeStep(session, project, step, dryRun),
      );
  }
  about('release', 'Make its records public, as they are now', ' --name 2025.1')
    .option('--name <name>', 'default: 1.0, then 2.0 and so on')
    .option(...DRY_RUN)
    .option('-y, --yes', 'do not ask first')
    .action((project: string, flags: ReleaseFlags) => release(session, project, flags));
  about('releases', 'List its releases').action((project: string) =>
    listReleases(session, project),
  );
  about('set', 'Say what it may make public (admin)', ' --releasable --open-mutations')
    .option('--releasable', 'let it be released')
    .option('--no-releasable', 'allow no further release')
    .option('--open-mutations', 'let its releases show mutations too')
    .option('--no-open-mutations', 'keep the mutations of further releases to members')
    .action((project: string, flags: { releasable?: boolean; openMutations?: boolean }) => {
      const { releasable, openMutations: open_mutations } = flags;
      if (releasable === undefined && open_mutations === undefined)
        throw misuse('Give --releasable or --open-mutations, or either with --no- before it.');
      return setSwitches(session, project, { releasable, open_mutations });
    });
}
