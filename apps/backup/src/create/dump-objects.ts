import type { ObjectStore } from '#platform';
import type { Archive } from '../archive/archive.js';
import type { Manifest } from '../archive/manifest.js';
import type { Connection } from './connection.js';

const FOLDERS_IN_USE = `
  SELECT folder FROM submissions LEFT JOIN changesets ON changesets.id = changeset_id
  WHERE changeset_id IS NULL OR changesets.status = 'pending'`;
const FILES_TO_READ = `SELECT folder FROM uploads WHERE status = 'reading'`;

/** The chunks of the submissions that intake's snapshot has as open, and the files still to be read. */
export async function dumpObjects(
  intake: Connection,
  objects: ObjectStore,
  archive: Archive,
): Promise<Manifest['objects']> {
  const dumped: Manifest['objects'] = [];
  // The site may not have been migrated yet.
  const [hasUploads] = await intake.rows(`SELECT WHERE to_regclass('uploads') IS NOT NULL`);
  const query = hasUploads ? `${FOLDERS_IN_USE} UNION ALL ${FILES_TO_READ}` : FOLDERS_IN_USE;
  for (const { folder } of await intake.rows<{ folder: string }>(query)) {
    for await (const { key } of objects.list(folder))
      dumped.push({ key, ...(await archive.write(`objects/${key}`, await objects.get(key))) });
  }
  return dumped;
}
