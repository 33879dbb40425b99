import { DataFolder, LauncherSettings, PostgresServer } from '#apps/launcher';
import type { Databases } from '#apps/launcher';
import { ObjectStoreSettings, StartupError, loadSettings, openObjectStore } from '#platform';
import type { Environment, ObjectStore } from '#platform';
import { failed } from './failed.js';
import { SERVICES, perService, urlVariable } from './services.js';
import type { PerService } from './services.js';

/** Where a site keeps its data. Beyond this, an embedded site and a cluster are alike. */
export interface SiteStores {
  urls: PerService<string>;
  objects: ObjectStore;
  hasKafka: boolean;
}

type Purpose = 'create' | 'restore';

export async function withSiteStores<Result>(
  purpose: Purpose,
  env: Environment,
  use: (stores: SiteStores) => Promise<Result>,
): Promise<Result> {
  const unset = SERVICES.map(urlVariable).filter((variable) => !env[variable]);
  if (unset.length === 0) {
    const urls = await perService((service) => Promise.resolve(env[urlVariable(service)]!));
    return use({ urls, objects: await openObjects(env), hasKafka: true });
  }
  if (unset.length < SERVICES.length)
    throw new StartupError(`Set ${unset.join(', ')} too, or no database URL for an embedded site.`);

  const folder = new DataFolder(loadSettings(LauncherSettings, env).dataDir);
  const objects = await openObjects({ ...env, ACCESSION_OBJECTS_DIR: folder.objectsDir(env) });
  const postgres = await openPostgres(purpose, folder).catch(failed(`Opening ${folder.root}`));
  try {
    const urls = await perService((service) => postgres.database(service));
    return await use({ urls, objects, hasKafka: false });
  } finally {
    await postgres.stop();
  }
}

function openObjects(env: Environment): Promise<ObjectStore> {
  return openObjectStore(loadSettings(ObjectStoreSettings, env));
}

async function openPostgres(purpose: Purpose, folder: DataFolder): Promise<Databases> {
  if (purpose === 'create' && !folder.holdsSite())
    throw new StartupError(`There is no site in ${folder.root}. Set ACCESSION_DATA_DIR.`);
  const state = await folder.loadState(false);
  const path = folder.pathOf('postgres');
  if (purpose === 'create') return PostgresServer.borrow(path, state.postgres_password);
  // Left by a first start that was cut short. The demo must not join the restored data.
  if (state.demo_pending) await folder.saveState({ ...state, demo_pending: false });
  return PostgresServer.start(path, state.postgres_password);
}
