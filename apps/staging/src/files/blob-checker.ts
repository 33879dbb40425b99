import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Database, Lifetime, MissingObject, Semaphore } from '#platform';
import { UPLOAD_COLUMNS, concludeUpload, lockUpload } from './blob-rows.js';
import type { Upload } from './blob-rows.js';
import { Blobs } from './blobs.js';
import { AS_BLOB } from './data-files.js';
import { digestStream } from './digest-stream.js';
import { FileLedger } from './file-ledger.js';
import { compareDigests } from './file-rules.js';
import type { FileFault } from './file-rules.js';
import type { Blob } from './segments.js';

const HOLD = `UPDATE data_files AS file SET held_until = now() + interval '30 seconds'`;
const RENEW_SECONDS = 10;
/** Well within the minute after which proxies give up on a reply. */
const LONGEST_WAIT_MS = 20_000;
/** Larger blobs have places of their own, so that a small one never waits for hours. */
const LARGE_BYTES = 2 ** 30;

const LOST: FileFault = {
  type: 'file_size',
  message: 'Some of the uploaded bytes are missing from the store. Send the file again.',
};

/**
 * Reads a completed upload back for the MD5 of the whole, which those of its parts do not give.
 * A replica holds it for a while at a time, so any other takes it up after a crash.
 */
@Injectable()
export class BlobChecker implements OnApplicationBootstrap {
  private readonly places = { small: new Semaphore(2), large: new Semaphore(2) };

  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly ledger: FileLedger,
    private readonly lifetime: Lifetime,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(RENEW_SECONDS, 'Finding uploads to check', () => this.takeUp(null));
  }

  /** Resolves when the check has ended, or has taken too long to wait for. */
  async checkSoon(id: string): Promise<void> {
    const [check] = await this.takeUp(id);
    if (check) await Promise.race([check, setTimeout(LONGEST_WAIT_MS, null, { ref: false })]);
  }

  /** One upload, or with null all that nobody holds. Gives the end of each check. */
  private async takeUp(id: string | null): Promise<Promise<void>[]> {
    const uploads = await this.database.acrossProjects((tx) =>
      tx.rows<Upload & { content: Blob }>(
        `${HOLD} WHERE blob IN (
           SELECT blob FROM data_files
           WHERE status = 'checking' AND held_until < now() AND ($1::uuid IS NULL OR blob = $1)
           FOR UPDATE SKIP LOCKED)
         RETURNING ${UPLOAD_COLUMNS}, ${AS_BLOB} AS content`,
        [id],
      ),
    );
    return uploads.map(
      (upload) =>
        new Promise((ended) =>
          this.lifetime.background('Checking an upload', () =>
            this.check(upload, upload.content).finally(ended),
          ),
        ),
    );
  }

  private async check(upload: Upload, blob: Blob): Promise<void> {
    const unwanted = new AbortController();
    const renewing = setInterval(() => {
      const sql = `${HOLD} WHERE blob = $1 AND status = 'checking'`;
      this.database
        .inProject(upload.project, (tx) => tx.run(sql, [upload.id]))
        .then((held) => held || unwanted.abort())
        .catch(() => undefined);
    }, RENEW_SECONDS * 1000);
    try {
      const place = this.places[blob.size > LARGE_BYTES ? 'large' : 'small'];
      const fault = await place.run(() => this.faultOf(blob, unwanted.signal));
      await this.ledger.change(upload, upload.sentBy, async (file) => {
        if ((await lockUpload(file.tx, file.id, upload.id))?.status !== 'checking') return;
        await concludeUpload(file.tx, upload, fault?.message);
        file.error = fault?.type;
      });
    } catch (error) {
      if (!unwanted.signal.aborted) throw error;
    } finally {
      clearInterval(renewing);
    }
  }

  private async faultOf(blob: Blob, unwanted: AbortSignal): Promise<FileFault | undefined> {
    const signals = [unwanted, this.lifetime.stopping];
    async function* untilAborted(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
      for await (const piece of pieces) {
        for (const signal of signals) signal.throwIfAborted();
        yield piece;
      }
    }
    try {
      return compareDigests(
        await digestStream(untilAborted(this.blobs.read(blob)), blob.size),
        blob,
      );
    } catch (error) {
      if (error instanceof MissingObject) return LOST;
      throw error;
    }
  }
}
