import pg from 'pg';
import { startEmbedded } from '#apps/launcher';
import { Client } from './client.js';
import { isolatedSettings, removeData } from './launch.mjs';

/** A site inside the test's own process, so that the test can come between its services. */
export async function startInProcess(settings = {}, transport?) {
  const isolated = await isolatedSettings();
  const site = await startEmbedded(
    // With no thread to start, a site is ready sooner.
    {
      ...isolated,
      ACCESSION_INTAKE_THREADS: '0',
      ACCESSION_VALIDATION_THREADS: '0',
      ACCESSION_REQUESTS_PER_SECOND: '100000',
      ...settings,
    },
    transport,
  );
  return {
    ...site,
    admin: await Client.signIn(site.admin),
    /** Runs SQL as the service's own role. The rows are those of the last statement. */
    sql: async (service, text) => {
      const client = new pg.Client(site.environments[service].ACCESSION_DATABASE_URL);
      await client.connect();
      const results = await client.query(text).finally(() => client.end());
      return [results].flat().at(-1)!.rows;
    },
    stop: async () => {
      await site.stop();
      removeData(isolated);
    },
  };
}
