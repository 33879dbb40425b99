import { Logger } from '@nestjs/common';
import { Database } from './database/database.js';
import { logFatal, useJsonLogs } from './logging.js';
import { exitOnFailure, runProcess } from './run-process.js';
import { StartupError, loadSettings } from './settings/load-settings.js';
import { DatabaseSettings } from './settings/store-settings.js';
import { startService } from './start-service.js';
import type { ServiceDefinition } from './start-service.js';

/** The whole of a service's command line: no argument serves, and `migrate` only migrates. */
export async function runService(definition: ServiceDefinition): Promise<void> {
  const command = process.argv.slice(2).join(' ');
  if (!command) return runProcess(() => startService(definition, process.env), logFatal);
  await migrate(definition, command).catch((error) => exitOnFailure(error, logFatal));
}

async function migrate({ name, schema }: ServiceDefinition, command: string): Promise<void> {
  if (command !== 'migrate' || !schema)
    throw new StartupError(`The ${name} service has no command "${command}".`);
  useJsonLogs('log');
  const { databaseUrl } = loadSettings(DatabaseSettings, process.env);
  await (await Database.open(databaseUrl, schema)).onApplicationShutdown();
  new Logger('Migrations').log(`The ${name} database is up to date.`);
}
