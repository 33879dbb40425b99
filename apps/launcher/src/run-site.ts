import { runProcess } from '#platform';
import type { Environment } from '#platform';
import { welcome } from './demo/welcome.js';
import type { Site } from './site.js';

/** Runs a site from a terminal: starts it, and says how to use it. */
export function runSite(
  env: Environment,
  start: (env: Environment) => Promise<Site>,
): Promise<void> {
  return runProcess(async () => {
    console.log('Starting Accession...');
    const site = await start(env);
    let stopping = false;
    void site.postgres.ended.then(() => {
      if (stopping) return;
      console.error(
        `Postgres has stopped. See ${site.folder.pathOf('postgres.log')}, then start again.`,
      );
      process.exit(1);
    });

    if (site.demoReport) console.log(site.demoReport);
    console.log(await welcome(site));
    return {
      stop: async () => {
        stopping = true;
        await site.stop();
        console.log('Stopped.');
      },
    };
  });
}
