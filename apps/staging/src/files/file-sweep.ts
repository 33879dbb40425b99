import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Database, Lifetime, ObjectStore, removeFolders } from '#platform';
import { StagingSettings } from '../staging-settings.js';
import { IS_WANTED, describedBy, dropBlobs } from './blob-rows.js';
import { FileLedger } from './file-ledger.js';
import type { FileAddress } from './file-ledger.js';
import { blobFolder, partFolder } from './segments.js';

const EVERY_SECONDS = 30;
const BATCH = 100;

type Found = FileAddress & { id: string; sentBy: string };
const FOUND = `project_id AS project, file_id AS "fileId", blob AS id, sent_by AS "sentBy"`;

const abandoned = (days: string): string => `status = 'arriving'
  AND (NOT multipart OR touched_at < now() - ${days} * interval '1 day')
  AND NOT EXISTS (SELECT FROM file_parts WHERE blob = file.blob AND status = 'writing')`;

const HEADS = `
  SELECT project_id AS project, (SELECT max(number) FROM commits WHERE project_id = ledgers.project_id) AS commit
  FROM ledgers WHERE EXISTS (SELECT FROM data_files WHERE project_id = ledgers.project_id OFFSET 0)`;

// A record can also come to describe a blob again before the sweep has seen it gone.
const OUT_OF_STEP = `
  SELECT ${FOUND} FROM (
    SELECT * FROM data_files WHERE project_id = $1 AND status <> 'dropped' AND file_id IN (
      SELECT record_id FROM record_versions WHERE project_id = $1 AND valid_to > 0 AND valid_to > $2)
    OFFSET 0) AS file
  WHERE NOT ${IS_WANTED}
    OR ${describedBy(`valid_to IS NULL AND properties::json ->> 'file_state' = 'registered'`)}`;

/** Removes the bytes that nothing needs any more. Every replica may run it at once. */
@Injectable()
export class FileSweep implements OnApplicationBootstrap {
  /** For each project, the commit up to which its records have been compared with its blobs. */
  private readonly compared = new Map<number, number>();

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly ledger: FileLedger,
    private readonly lifetime: Lifetime,
    private readonly settings: StagingSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(EVERY_SECONDS, 'Sweeping data files', () => this.sweep());
  }

  async sweep(): Promise<void> {
    await this.dropAbandoned();
    await this.followRecords();
    await this.removeAll<{ project: number; id: string; part: string }>(
      `SELECT project_id AS project, blob AS id, id AS part FROM file_parts
       WHERE status = 'dropped' AND held_until < now()`,
      (row) => [partFolder(row, row.part), row.part],
      'DELETE FROM file_parts WHERE id = ANY ($1)',
    );
    // The row stays for a while, to tell a client that asks again why its upload failed.
    await this.removeAll<Found>(
      `SELECT ${FOUND} FROM data_files AS file
       WHERE status = 'dropped' AND touched_at < now() - interval '1 hour'
         AND NOT EXISTS (SELECT FROM file_parts WHERE blob = file.blob)`,
      (row) => [blobFolder(row), row.id],
      'DELETE FROM data_files WHERE blob = ANY ($1)',
    );
  }

  private async dropAbandoned(): Promise<void> {
    const days = this.settings.abandonedUploadDays;
    const uploads = await this.database.acrossProjects(async (tx) => {
      await tx.run(`UPDATE file_parts SET status = 'dropped' WHERE id IN (
        SELECT id FROM file_parts WHERE status = 'writing' AND held_until < now() FOR UPDATE SKIP LOCKED)`);
      const sql = `SELECT ${FOUND} FROM data_files AS file WHERE ${abandoned('$1')}`;
      return tx.rows<Found>(sql, [days]);
    });
    for (const upload of uploads) {
      await this.ledger.change(upload, upload.sentBy, ({ tx, id }) =>
        dropBlobs(tx, id, [`blob = $4 AND ${abandoned('$5')}`, upload.id, days]),
      );
    }
  }

  private async followRecords(): Promise<void> {
    const heads = await this.database.acrossProjects((tx) =>
      tx.rows<{ project: number; commit: number }>(HEADS),
    );
    for (const { project, commit } of heads) {
      const since = this.compared.get(project) ?? 0;
      if (since === commit) continue;
      const files = await this.database.inProject(project, (tx) =>
        tx.rows<Found>(OUT_OF_STEP, [project, since]),
      );
      for (const file of files) {
        if (this.lifetime.stopping.aborted) return;
        // Any change brings a file's blobs and its record into step.
        await this.ledger.change(file, file.sentBy, () => Promise.resolve());
      }
      this.compared.set(project, commit);
    }
  }

  /** A row goes only after its objects, and both stay while a backup runs. */
  private async removeAll<Row extends object>(
    select: string,
    locate: (row: Row) => [folder: string, id: string],
    forget: string,
  ): Promise<void> {
    while (!this.lifetime.stopping.aborted) {
      const rows = await this.database.acrossProjects((tx) =>
        tx.rows<Row>(`${select} LIMIT ${BATCH}`),
      );
      const found = rows.map(locate);
      const folders = found.map(([folder]) => folder);
      if (found.length === 0 || !(await removeFolders(this.database, this.objects, folders)))
        return;
      await this.database.acrossProjects((tx) => tx.run(forget, [found.map(([, id]) => id)]));
    }
  }
}
