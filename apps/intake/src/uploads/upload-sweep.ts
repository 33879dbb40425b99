import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { MS_PER_DAY } from '#formats';
import { Database, Lifetime, ObjectStore, removeFolders } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { UploadReceiver } from './upload-receiver.js';
import { HOLD_SECONDS, UPLOADS_FOLDER } from './upload.entity.js';

const UPLOAD_FOLDER = new RegExp(`^${UPLOADS_FOLDER}/\\d{1,10}/[^/]+(?=/)`);

/** A file is kept for a while after it is read, so that a report can mark its cells. */
@Injectable()
export class UploadSweep implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly lifetime: Lifetime,
    private readonly receiver: UploadReceiver,
    private readonly settings: IntakeSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(HOLD_SECONDS, 'Ending abandoned uploads', () =>
      this.receiver.endAbandoned(),
    );
    this.lifetime.every(this.settings.resendAfterSeconds, 'Removing old uploads', () =>
      this.sweep(),
    );
  }

  private async sweep(): Promise<void> {
    const stored = new Set<string>();
    for await (const { key } of this.objects.list(UPLOADS_FOLDER)) {
      this.lifetime.stopping.throwIfAborted();
      const folder = UPLOAD_FOLDER.exec(key)?.[0];
      if (folder) stored.add(folder);
    }
    if (stored.size === 0) return;
    const cutoff = new Date(Date.now() - this.settings.uploadRetentionDays * MS_PER_DAY);
    const unwanted = await this.database.acrossProjects((tx) =>
      tx.rows<{ folder: string }>(
        `SELECT folder FROM unnest($1::text[]) AS stored (folder) LEFT JOIN uploads USING (folder)
         WHERE id IS NULL OR (status = 'ended' AND (submission IS NULL OR received_at < $2))`,
        [[...stored], cutoff],
      ),
    );
    await removeFolders(
      this.database,
      this.objects,
      unwanted.map(({ folder }) => folder),
    );
  }
}
