import type { Database } from '../database/database.js';
import type { ObjectStore } from './object-store.js';

/** A backup holds this lock in each database, since its snapshot may still need the objects. */
export const KEEP_OBJECTS_LOCK = 'keep objects';

/** Does nothing while a backup runs. Intake's sweep removes later what is left. */
export async function removeFolders(
  database: Database,
  objects: ObjectStore,
  folders: string[],
): Promise<void> {
  if (folders.length === 0) return;
  await database.acrossProjects(async (tx) => {
    if (!(await tx.tryLock(KEEP_OBJECTS_LOCK, 'shared'))) return;
    for (const folder of folders) await objects.removeFolder(folder);
  });
}
