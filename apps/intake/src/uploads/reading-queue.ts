import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import type { Fault } from '#contracts';
import { Database, Lifetime, Outage, Semaphore } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { HoldLost, ReadingProgress } from './reading-progress.js';
import { SMALL_FILE_BYTES, UploadReader } from './upload-reader.js';
import { HELD_ANEW, HOLD_SECONDS, UploadEntity } from './upload.entity.js';

/** Each size has places of its own, so a small file never waits for another tenant's gigabytes. */
const SIZES = [
  { above: -1, upTo: SMALL_FILE_BYTES, places: 4 },
  { above: SMALL_FILE_BYTES, upTo: 8 * 2 ** 20, places: 1 },
  { above: 8 * 2 ** 20, upTo: Number.MAX_SAFE_INTEGER, places: 2 },
];
type Size = (typeof SIZES)[number];

const LOOK_SECONDS = 5;

const OUR_FAULT: Fault = {
  code: 'processing_failed',
  severity: 'error',
  message: 'The file could not be read through a fault on our side. Upload it again.',
};

/** Has uploads read, on whichever replica has room. One that a replica drops is taken up again. */
@Injectable()
export class ReadingQueue implements OnApplicationBootstrap {
  /** The projects that have an upload of each size in hand here. Each may have one. */
  private readonly busy = new Map(SIZES.map((size) => [size, new Set<number>()]));
  private readonly looking = new Semaphore(1);

  constructor(
    private readonly database: Database,
    private readonly lifetime: Lifetime,
    private readonly reader: UploadReader,
    private readonly progress: ReadingProgress,
    private readonly settings: IntakeSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(LOOK_SECONDS, 'Looking for uploads to read', () => this.look());
  }

  wake(): void {
    this.lifetime.background('Looking for uploads to read', () => this.look());
  }

  private look(): Promise<void> {
    return this.looking.run(async () => {
      for (let found = await this.take(); found; found = await this.take()) {
        const upload = found;
        const busy = this.busy.get(SIZES.find(({ upTo }) => upload.bytes <= upTo)!)!;
        busy.add(upload.projectId);
        this.lifetime.background('Reading an upload', () =>
          this.read(upload).finally(() => {
            busy.delete(upload.projectId);
            this.wake();
          }),
        );
      }
    });
  }

  private async take(): Promise<UploadEntity | undefined> {
    const hasRoom = (size: Size): boolean => this.busy.get(size)!.size < size.places;
    const fits = SIZES.filter(hasRoom).map(
      (size) => `bytes > ${size.above} AND bytes <= ${size.upTo}
        AND project_id <> ALL ('{${[...this.busy.get(size)!].join()}}')`,
    );
    if (fits.length === 0 || this.lifetime.stopping.aborted) return undefined;
    return this.database.acrossProjects(async (tx) => {
      const [taken] = await tx.rows<{ id: string }>(
        `UPDATE uploads SET attempt = attempt + 1, tries = tries + 1, held_until = ${HELD_ANEW} WHERE id = (
           SELECT id FROM uploads WHERE status = 'reading' AND held_until <= now() AND (${fits.join(' OR ')})
           ORDER BY serial LIMIT 1 FOR UPDATE SKIP LOCKED)
         RETURNING id`,
      );
      return taken && tx.manager.findOneByOrFail(UploadEntity, taken);
    });
  }

  private async read(upload: UploadEntity): Promise<void> {
    const renewal = setInterval(
      () => this.lifetime.background('Keeping an upload', () => this.hold(upload, HOLD_SECONDS)),
      (HOLD_SECONDS * 1000) / 4,
    );
    const { stopping } = this.lifetime;
    try {
      // A file that ends the process each time must not be tried for ever.
      const givesUp = upload.tries > this.settings.messageAttempts;
      const result = givesUp ? { findings: [OUR_FAULT] } : await this.reader.read(upload, stopping);
      await this.progress.finish(upload, result);
    } catch (error) {
      if (error instanceof HoldLost) return;
      clearInterval(renewal);
      const age = (Date.now() - upload.receivedAt.getTime()) / 1000;
      const waitsOut = error instanceof Outage && age < this.settings.outageSeconds;
      await this.hold(upload, stopping.aborted ? 0 : upload.tries, stopping.aborted || waitsOut);
      throw error;
    } finally {
      clearInterval(renewal);
    }
  }

  private async hold(upload: UploadEntity, seconds: number, forgivesTry = false): Promise<void> {
    await this.database.inProject(upload.projectId, (tx) =>
      tx.run(
        `UPDATE uploads SET held_until = now() + make_interval(secs => $3), tries = greatest(0, tries - $4)
         WHERE id = $1 AND attempt = $2`,
        [upload.id, upload.attempt, seconds, Number(forgivesTry)],
      ),
    );
  }
}
