import type { Database } from '../database/database.js';
import type { ObjectStore } from './object-store.js';

/** A backup holds this lock in each database, since its snapshot may still need the objects. */
export const KEEP_OBJECTS_LOCK = 'keep objects';

/** Does nothing, and says false, while a backup runs. A sweep removes later what is left. */
export async function removeFolders(
  database: Database,
  objects: ObjectStore,
  folders: string[],
): Promise<boolean> {
  if (folders.length === 0) return true;
  return database.acrossProjects(async (tx) => {
    if (!(await tx.tryLock(KEEP_OBJECTS_LOCK, 'shared'))) return false;
    for (const folder of folders) await objects.removeFolder(folder);
    return true;
  });
}
