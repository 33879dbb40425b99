import { isolatedSettings, launch } from './launch.mjs';

export default async function startSharedSite(_, { globals: { wayToRun } }) {
  const settings = {
    ...(await isolatedSettings()),
    ACCESSION_ACCESS_CACHE_SECONDS: '1',
    // All tests share one address and one admin. The limit has a test, and a site, of its own.
    ACCESSION_REQUESTS_PER_SECOND: '100000',
  };
  const site = await launch(wayToRun, settings);
  globalThis.sharedSites = [...(globalThis.sharedSites ?? []), { site, settings }];
  process.env[`TEST_ADMIN_${wayToRun}`] = JSON.stringify(site.admin);
  process.env[`TEST_FOLDER_${wayToRun}`] = settings.ACCESSION_DATA_DIR;
}
