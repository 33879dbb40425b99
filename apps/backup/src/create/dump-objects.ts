import type { ObjectStore } from '#platform';
import type { Archive } from '../archive/archive.js';
import type { Manifest } from '../archive/manifest.js';
import type { Connection } from './connection.js';

interface Folder {
  folder: string;
  /** Most data files are compressed already. */
  isPacked?: boolean;
}

const FOLDERS_IN_USE = `
  SELECT folder FROM submissions LEFT JOIN changesets ON changesets.id = changeset_id
  WHERE changeset_id IS NULL OR changesets.status = 'pending'`;
const FILES_TO_READ = `SELECT folder FROM uploads WHERE status = 'reading'`;
const STORED_PARTS = `
  SELECT concat_ws('/', 'files', project_id, blob, id) AS folder FROM file_parts WHERE status = 'stored'`;

/** The chunks of the submissions that intake's snapshot has as open, and the files still to be read. */
export async function intakeFolders(intake: Connection): Promise<Folder[]> {
  const hasUploads = await hasTable(intake, 'uploads');
  return intake.rows(hasUploads ? `${FOLDERS_IN_USE} UNION ALL ${FILES_TO_READ}` : FOLDERS_IN_USE);
}

/** The data files in staging's snapshot, and the parts from which an upload can be resumed. */
export async function dataFileFolders(staging: Connection): Promise<Folder[]> {
  if (!(await hasTable(staging, 'file_parts'))) return [];
  const parts = await staging.rows<Folder>(STORED_PARTS);
  return parts.map(({ folder }) => ({ folder, isPacked: true }));
}

export async function dumpObjects(
  folders: Folder[],
  objects: ObjectStore,
  archive: Archive,
): Promise<Manifest['objects']> {
  const dumped: Manifest['objects'] = [];
  for (const { folder, isPacked } of folders) {
    for await (const { key } of objects.list(folder)) {
      const content = await objects.get(key);
      dumped.push({ key, ...(await archive.write(`objects/${key}`, content, isPacked)) });
    }
  }
  return dumped;
}

/** The site may not have been migrated yet. */
async function hasTable(connection: Connection, table: string): Promise<boolean> {
  return (await connection.rows(`SELECT WHERE to_regclass('${table}') IS NOT NULL`)).length > 0;
}
