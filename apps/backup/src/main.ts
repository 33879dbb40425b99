import { exitOnFailure, useJsonLogs } from '#platform';
import { USAGE, parseCommand } from './command-line.js';
import { createBackup } from './create/create-backup.js';
import { restoreBackup } from './restore/restore-backup.js';

async function run(args: string[]): Promise<string> {
  const command = parseCommand(args);
  switch (command.name) {
    case 'help':
      return USAGE;
    case 'create':
      return createBackup(command.target, command.keep, process.env, command.withFiles);
    case 'restore':
      return restoreBackup(command.source, command.replace, process.env);
  }
}

useJsonLogs('warn');
console.log(await run(process.argv.slice(2)).catch(exitOnFailure));
