import { StartupError, loadSettings } from '#platform';
import type { Environment, Stoppable } from '#platform';
import { DataFolder } from './data-folder.js';
import { loadDemo } from './demo/load-demo.js';
import { freePort, listenError } from './free-port.js';
import { LauncherSettings } from './launcher-settings.js';
import { PostgresServer } from './postgres/postgres-server.js';
import { INNER_SERVICES, serviceEnvironments } from './service-environments.js';
import type { ServiceName, SiteResources } from './service-environments.js';

/** A way to run the services on one machine. */
export interface ServiceRunner {
  startBroker?(folder: DataFolder): Promise<Stoppable | undefined>;
  /** Resolves when the service is ready. */
  startService(name: ServiceName, env: Environment): Promise<Stoppable>;
}

export interface Site extends SiteResources, Stoppable {
  environments: Record<ServiceName, Environment>;
  /** Present when this start loaded the demo. */
  demoReport?: string;
}

/** Data folder, secrets, Postgres and services. A failure midway stops what had started. */
export async function startSite(env: Environment, runner: ServiceRunner): Promise<Site> {
  const settings = loadSettings(LauncherSettings, env);
  await requireFreeAddress(settings);
  const folder = new DataFolder(settings.dataDir);
  const state = await folder.loadState(settings.demo);
  const postgres = await PostgresServer.start(folder.pathOf('postgres'), state.postgres_password);

  const started: (Stoppable | undefined)[] = [postgres];
  const stop = async (): Promise<void> => {
    while (started.length > 0) await started.pop()?.stop();
  };
  try {
    const resources = { folder, state, postgres, admin: await folder.loadAdmin(settings.url) };
    const site: Site = {
      ...resources,
      environments: await serviceEnvironments(resources, env),
      stop,
    };
    started.push(await runner.startBroker?.(folder));
    for (const name of INNER_SERVICES)
      started.push(await runner.startService(name, site.environments[name]));
    if (state.demo_pending) {
      if (settings.demo) site.demoReport = await loadDemoPrivately(site, runner);
      await folder.saveState({ ...state, demo_pending: false });
    }
    started.push(await runner.startService('gateway', site.environments.gateway));
    return site;
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Through a gateway of its own, so that the demo is there as soon as the site says it is ready. */
async function loadDemoPrivately(site: Site, runner: ServiceRunner): Promise<string> {
  const port = await freePort();
  const gateway = await runner.startService('gateway', {
    ...site.environments.gateway,
    ACCESSION_HOST: '127.0.0.1',
    ACCESSION_PORT: String(port),
  });
  return loadDemo(site, `http://127.0.0.1:${port}`)
    .catch((error: Error) => `\nThe demo could not be loaded: ${error.message}`)
    .finally(() => gateway.stop());
}

async function requireFreeAddress({ host, port }: LauncherSettings): Promise<void> {
  const refused = await listenError(port, host);
  if (!refused) return;
  const reason = refused.code === 'EADDRINUSE' ? 'it is in use' : refused.code;
  throw new StartupError(
    `Cannot listen on ${host}:${port}: ${reason}. Set ACCESSION_PORT or ACCESSION_HOST.`,
  );
}
