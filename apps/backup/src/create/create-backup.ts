import { KEEP_OBJECTS_LOCK, StartupError } from '#platform';
import type { Environment, ObjectStore } from '#platform';
import type { Archive } from '../archive/archive.js';
import { summarise } from '../archive/manifest.js';
import type { Manifest } from '../archive/manifest.js';
import { Shelf, backupName } from '../archive/shelf.js';
import { failed } from '../failed.js';
import { ownMigrations, perService } from '../services.js';
import type { PerService, Service } from '../services.js';
import { withSiteStores } from '../site-stores.js';
import { Connection } from './connection.js';
import { dumpDatabase, listMigrations } from './dump-database.js';
import { dataFileFolders, dumpObjects, intakeFolders } from './dump-objects.js';
import { takeSnapshots } from './take-snapshots.js';

/** Returns a report for the operator. */
export async function createBackup(
  target: string,
  keep: number | undefined,
  env: Environment,
  withFiles = true,
): Promise<string> {
  const shelf = await Shelf.open(target, env);
  return withSiteStores('create', env, ({ urls, objects }) =>
    withObjectsKept(urls, async (connections) => {
      await takeSnapshots(connections).catch(failed('Taking the snapshots'));
      const time = new Date();
      const name = backupName(time);
      const archive = shelf.archive(name);
      const manifest = await dump(connections, objects, archive, time, withFiles).catch(
        async (error) => {
          await shelf.remove(name).catch(() => undefined);
          throw error;
        },
      );
      const removed = keep ? await shelf.prune(name, keep) : [];
      return [
        `Backed up ${summarise(manifest)} to ${archive.address}`,
        ...removed.map((each) => `Removed ${each}`),
      ].join('\n');
    }),
  );
}

/** The lock also makes a second backup of the site wait for this one. */
async function withObjectsKept<Result>(
  urls: PerService<string>,
  use: (connections: PerService<Connection>) => Promise<Result>,
): Promise<Result> {
  const opened: Connection[] = [];
  const open = async (service: Service): Promise<Connection> => {
    const connection = await Connection.open(urls[service]);
    opened.push(connection);
    if (!(await listMigrations(connection)).includes(ownMigrations(service)[0]!.name))
      throw new StartupError(`The database given for ${service} does not hold its tables.`);
    await connection.lock(KEEP_OBJECTS_LOCK);
    return connection;
  };
  try {
    return await use(
      await perService((service) => open(service).catch(failed(`Opening the ${service} database`))),
    );
  } finally {
    await Promise.all(opened.map((connection) => connection.close()));
  }
}

/** Objects are first: that the databases can still be read then proves that the lock had held. */
async function dump(
  connections: PerService<Connection>,
  objects: ObjectStore,
  archive: Archive,
  time: Date,
  withFiles: boolean,
): Promise<Manifest> {
  const folders = [
    ...(await intakeFolders(connections.intake).catch(failed('Reading the intake database'))),
    ...(withFiles
      ? await dataFileFolders(connections.staging).catch(failed('Reading the staging database'))
      : []),
  ];
  const manifest = {
    taken_at: time.toISOString(),
    objects: await dumpObjects(folders, objects, archive).catch(failed('Reading the object store')),
    databases: await perService((service) =>
      dumpDatabase(connections[service], archive, service).catch(
        failed(`Reading the ${service} database`),
      ),
    ),
  };
  await archive.complete(manifest);
  return manifest;
}
