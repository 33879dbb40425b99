import type { Command } from 'commander';
import { changeSubjects, clearSubjects, listSubjects } from '../remote/subjects.js';
import type { SubjectFlags } from '../remote/subjects.js';
import type { Session } from '../session.js';
import { define, pathSegment, repeated } from './define.js';

const CHANGES = [
  ['set', 'Replace the list (admin)'],
  ['add', 'Add to the list, starting one if there is none (admin)'],
  ['remove', 'Take subjects off the list (admin)'],
] as const;

/** Adds to the group `project`, which must be there already. */
export function addSubjectCommands(program: Command, session: Session): void {
  const projects = program.commands.find((command) => command.name() === 'project')!;
  const group = define(projects, 'subjects', "Keep the list that a project's cases must be on", [
    'project subjects set NORTH-LUNG consented.csv',
    'project subjects list NORTH-LUNG',
  ]);
  const about = (name: string, summary: string, ...rests: [string, ...string[]]): Command => {
    const examples = rests.map((rest) => `project subjects ${name} NORTH-LUNG ${rest}`.trim());
    return define(group, name, summary, examples as typeof rests).argument(
      '<project>',
      'its project_id or its number',
      pathSegment,
    );
  };

  about('list', 'List the registered subjects, one a line', '', '--unregistered')
    .option('--unregistered', 'list the stored cases that are not on the list instead')
    .action((project: string, { unregistered }: { unregistered?: boolean }) =>
      listSubjects(session, project, unregistered),
    );
  for (const [change, summary] of CHANGES) {
    about(change, summary, 'subjects.txt', '--id LUNG-001 --id LUNG-002')
      .argument('[file]', 'one id a line, a table or JSON; - is standard input')
      .option('--id <submitter_id>', 'an id, in place of a file (repeatable)', repeated)
      .option('--column <heading>', "a table's column of ids")
      .option('--encoding <name>', 'such as utf-8 or windows-1250')
      .action((project: string, file: string | undefined, flags: SubjectFlags) =>
        changeSubjects(session, change, project, file, flags),
      );
  }
  about('clear', 'Drop the list, so that any case is accepted (admin)', '').action(
    (project: string) => clearSubjects(session, project),
  );
}
