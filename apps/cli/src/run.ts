import { Command, CommanderError } from 'commander';
import { createRequire } from 'node:module';
import { addClientCommands } from './commands/client.js';
import { addDatasetCommands } from './commands/dataset.js';
import { addCommonOptions } from './commands/define.js';
import { addDictionaryCommands } from './commands/dictionary.js';
import { addDownloadCommands } from './commands/downloads.js';
import { addFileCommands } from './commands/files.js';
import { addKitCommands } from './commands/kit.js';
import { addLoginCommands } from './commands/login.js';
import { addObfuscateCommand } from './commands/obfuscate.js';
import { addProjectCommands } from './commands/project.js';
import { addCheckCommands } from './commands/release.js';
import { addServeCommand } from './commands/serve.js';
import { addStagingCommands } from './commands/staging.js';
import { addSubjectCommands } from './commands/subjects.js';
import { addTransferCommands } from './commands/transfer.js';
import { EXIT, failureOf, misuse } from './failures.js';
import { Session } from './session.js';
import type { Surroundings } from './surroundings.js';

/** What a shell reports of any program whose reader has gone. */
const EXIT_BROKEN_PIPE = 141;

const { version } = createRequire(import.meta.url)('#package') as { version: string };

const OVERVIEW = `
Examples:
  accession validate samples.xlsx --dictionary biobank
  accession submit samples.csv --project NORTH-BANK --type sample --commit
  accession submit --help

Credentials come from the JSON file named by ACCESSION_CREDENTIALS, or else from
login, or else from admin.json in the data folder of a site on this machine.

Exit codes:
  0  Fine                       3  The server refused
  1  The data has errors        4  The server cannot be reached, or stays busy
  2  The command is wrong       5  A fault in the server or on this machine`;

/** Runs one command line, and returns its exit code. It never throws. */
export async function run(args: string[], around: Surroundings): Promise<number> {
  // Known before parsing, since a mistake in the command line is reported as JSON too.
  const session = new Session(around, args.includes('--json'));
  try {
    await programFor(session).parseAsync(args, { from: 'user' });
    return EXIT[session.exit];
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'EPIPE') return EXIT_BROKEN_PIPE;
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.fine;
    const failure = error instanceof CommanderError ? misuse(wordsOf(error)) : failureOf(error);
    session.out.failure(failure);
    const isAboutSite = failure.code === 'invalid_client' || failure.code === 'unreachable';
    if (isAboutSite && session.credentialsFile && !session.out.isJson)
      session.out.note(`The address and the credentials are those in ${session.credentialsFile}.`);
    return EXIT[failure.exit];
  } finally {
    session.out.progress.clear();
    session.scratch.remove();
  }
}

function programFor(session: Session): Command {
  const { stdout, stderr } = session.around;
  const program = new Command('accession')
    .description('Check, submit, commit and export biobank, clinical and genomic records.')
    .version(version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: () => undefined,
    })
    .addHelpText('after', OVERVIEW)
    .hook('preAction', (_program, command) => {
      session.retrySeconds = command.optsWithGlobals<{ retryFor?: number }>().retryFor;
    });
  for (const add of [
    addFileCommands,
    addObfuscateCommand,
    addStagingCommands,
    addDownloadCommands,
    addTransferCommands,
    addCheckCommands,
    addDatasetCommands,
    addLoginCommands,
    addProjectCommands,
    addSubjectCommands,
    addClientCommands,
    addDictionaryCommands,
    addKitCommands,
    addServeCommand,
  ])
    add(program, session);
  addCommonOptions(program);
  return program;
}

function wordsOf({ code, message }: CommanderError): string {
  if (code === 'commander.help') return 'Name one of the commands.';
  const [, problem = message, guess = 'See --help.'] =
    /^error: (.*?)\.?(?:\n\((Did.*)\))?$/s.exec(message) ?? [];
  return `${problem}. ${guess}`;
}
