import { runProcess } from '#platform';
import type { Environment } from '#platform';
import { welcome } from './demo/welcome.js';
import type { Site } from './site.js';

/** Runs a site from a terminal: starts it, and says how to use it. */
export function runSite(
  env: Environment,
  start: (env: Environment) => Promise<Site>,
  say: (text: string) => void = console.log,
): Promise<void> {
  return runProcess(async () => {
    say('Starting Accession...');
    const site = await start(env);
    let stopping = false;
    void site.postgres.ended.then(() => {
      if (stopping) return;
      console.error(
        `Postgres has stopped. See ${site.folder.pathOf('postgres.log')}, then start again.`,
      );
      process.exit(1);
    });

    if (site.demoReport) say(site.demoReport);
    say(await welcome(site));
    return {
      stop: async () => {
        stopping = true;
        await site.stop();
        say('Stopped.');
      },
    };
  });
}
