import { KafkaSettings, loadKafkaTopics, loadSettings } from '#platform';
import type { Environment, ObjectStore, Transaction } from '#platform';
import type { Archive } from '../archive/archive.js';
import { summarise } from '../archive/manifest.js';
import type { Manifest } from '../archive/manifest.js';
import { Shelf } from '../archive/shelf.js';
import { failed } from '../failed.js';
import { SERVICES, perService } from '../services.js';
import type { PerService } from '../services.js';
import { withSiteStores } from '../site-stores.js';
import { bar, unbar } from './barrier.js';
import { inAll, withDatabases } from './databases.js';
import { loadDatabase } from './load-database.js';
import { claim, requireKnownMigrations, requireStopped } from './preconditions.js';

// Messages are not backed up. Intake asks again for work that it sent long ago and has no answer to.
const MAKE_OVERDUE = `
  UPDATE submissions SET sent_at = 'epoch' WHERE processed < operations;
  UPDATE changesets SET sent_at = 'epoch' WHERE status = 'pending' AND sent_at IS NOT NULL`;

/** Returns a report for the operator. */
export async function restoreBackup(
  source: string,
  replace: boolean,
  env: Environment,
): Promise<string> {
  const shelf = await Shelf.open(source, { ...env, ACCESSION_S3_CREATE_BUCKET: undefined });
  const archive = await shelf.newest();
  const manifest = await archive.readManifest();
  requireKnownMigrations(manifest);
  await archive.verify(manifest);

  const leftOut = await withSiteStores('restore', env, async ({ urls, objects, hasKafka }) => {
    const emptyTopics = hasKafka ? await topicEmptier(env) : undefined;
    return withDatabases(urls, async (databases) => {
      await inAll(databases, (txs) => claim(txs, replace));
      const notes = await inAll(databases, async (txs) => {
        await requireStopped(txs);
        const notes = await loadDatabases(txs, manifest, archive);
        await loadObjects(objects, manifest, archive).catch(failed('Filling the object store'));
        await emptyTopics?.().catch(failed('Emptying the Kafka topics'));
        return notes;
      });
      await inAll(databases, (txs) => perService((service) => unbar(txs[service])));
      return notes;
    }).catch(failed('The restore'));
  });
  return [`Restored ${summarise(manifest)} from ${archive.address}`, ...leftOut].join('\n');
}

async function loadDatabases(
  txs: PerService<Transaction>,
  { databases }: Manifest,
  archive: Archive,
): Promise<string[]> {
  const leftOut = await perService((service) =>
    loadDatabase(txs[service], databases[service], archive).catch(
      failed(`Filling the ${service} database`),
    ),
  );
  await txs.intake.run(MAKE_OVERDUE);
  await perService((service) => bar(txs[service]));
  return SERVICES.flatMap((service) =>
    leftOut[service].map((table) => `Left out ${table} of ${service}, which no migration makes`),
  );
}

/** Other objects can stay. No folder's name is ever used twice, and intake sweeps its own away. */
async function loadObjects(
  store: ObjectStore,
  { objects }: Manifest,
  archive: Archive,
): Promise<void> {
  for (const object of objects) await store.put(object.key, await archive.read(object));
}

/** Checks the settings now, and empties the topics when called. */
async function topicEmptier(env: Environment): Promise<() => Promise<void>> {
  const { KafkaTopics } = await loadKafkaTopics();
  const topics = new KafkaTopics('restore', loadSettings(KafkaSettings, env));
  return () => topics.empty().finally(() => topics.close());
}
