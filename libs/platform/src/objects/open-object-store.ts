import { waitOutOutage } from '../outage.js';
import { StartupError } from '../settings/load-settings.js';
import type { ObjectStoreSettings } from '../settings/store-settings.js';
import { FolderStore } from './folder-store.js';
import type { ObjectStore } from './object-store.js';

export async function openObjectStore(settings: ObjectStoreSettings): Promise<ObjectStore> {
  const { objectsDir, s3Bucket } = settings;
  if (objectsDir && !s3Bucket) return new FolderStore(objectsDir);
  if (objectsDir || !s3Bucket)
    throw new StartupError('Set either ACCESSION_OBJECTS_DIR or ACCESSION_S3_BUCKET.');
  // Loaded on demand, to spare an embedded site the memory.
  const { S3Store } = await import('./s3-store.js');
  const store = new S3Store(s3Bucket, settings);
  await waitOutOutage(() => store.check(settings.s3CreateBucket));
  return store;
}
