import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import {
  Database,
  ObjectStore,
  Semaphore,
  allowSlowBody,
  bodyPieces,
  notePassingBytes,
} from '#platform';
import type { ProjectTransaction } from '#platform';
import type { Upload } from './blob-rows.js';
import { digestStream } from './digest-stream.js';
import type { Digest } from './digest-stream.js';
import { partFolder } from './segments.js';

/** Others wait their turn unread, which bounds memory. One project can take half. */
const BODIES_AT_ONCE = 64;
const HELD_UNTIL = `now() + interval '60 seconds'`;
const RENEW_MS = 10_000;

/** The bytes of one request. No two share a folder, so racing requests cannot mix theirs. */
export interface Part {
  id: string;
  upload: Upload;
  number: number;
}

/** `overlong` and `unwanted` mean that the rest of the body was left unread. */
export type Received = Digest | 'overlong' | 'unwanted';

export function declaredLength({ headers }: IncomingMessage): number | undefined {
  return headers['transfer-encoding'] ? undefined : Number(headers['content-length'] ?? 0);
}

export function uploadEnded(): Refusal {
  const message =
    'This upload has ended: it was aborted or overtaken by another, or its record has changed. Start a new one.';
  return new Refusal('invalid', 'upload_ended', message);
}

export async function addPart(
  tx: ProjectTransaction,
  upload: Upload,
  number: number,
): Promise<Part> {
  const id = randomUUID();
  await tx.run(
    `INSERT INTO file_parts (id, project_id, blob, number, held_until) VALUES ($1, $2, $3, $4, ${HELD_UNTIL})`,
    [id, tx.projectId, upload.id, number],
  );
  return { id, upload, number };
}

/** In place of any earlier part with its number. The caller has locked the upload. */
export async function storePart(
  tx: ProjectTransaction,
  { id, upload, number }: Part,
  { size, md5 }: Digest,
): Promise<void> {
  await tx.run(
    `UPDATE file_parts SET status = 'dropped' WHERE blob = $1 AND number = $2 AND status = 'stored'`,
    [upload.id, number],
  );
  const stored = await tx.run(
    `UPDATE file_parts SET status = 'stored', size = $2, md5 = $3, held_until = 'epoch'
     WHERE id = $1 AND status = 'writing'`,
    [id, size, md5],
  );
  if (!stored) throw uploadEnded();
  await tx.run('UPDATE data_files SET touched_at = now() WHERE blob = $1', [upload.id]);
}

/** Streams a request's body to the object store. */
@Injectable()
export class PartWriter {
  private readonly turns = new Semaphore(BODIES_AT_ONCE);
  private readonly projectTurns = new Map<number, Semaphore>();

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
  ) {}

  /** Reads at most `room` bytes. Unless `finish` stores the part, the sweep gets it. */
  async receive<Result>(
    part: Part,
    body: IncomingMessage,
    room: number,
    finish: (received: Received) => Promise<Result>,
  ): Promise<Result> {
    allowSlowBody(body);
    const { project } = part.upload;
    const share = this.projectTurns.get(project) ?? new Semaphore(BODIES_AT_ONCE / 2);
    this.projectTurns.set(project, share);
    let isWanted = true;
    const renewing = setInterval(() => {
      // A hold that lapses in an outage is noticed when the part is stored.
      this.renew(part).then(
        (held) => (isWanted = held),
        () => undefined,
      );
    }, RENEW_MS);
    try {
      const write = (): Promise<Received> => this.write(part, body, room, () => isWanted);
      return await finish(await share.run(() => this.turns.run(write)));
    } finally {
      clearInterval(renewing);
      // Drained, so that a client that is still sending gets to read the refusal.
      body.resume();
      await this.letGo(part).catch(() => undefined);
    }
  }

  private async write(
    { id, upload }: Part,
    body: IncomingMessage,
    room: number,
    isWanted: () => boolean,
  ): Promise<Received> {
    let size = 0;
    async function* pieces(): AsyncGenerator<Buffer> {
      for await (const piece of bodyPieces(body)) {
        if ((size += piece.length) > room || !isWanted()) return;
        notePassingBytes(piece.length);
        yield piece;
      }
    }
    const digest = await digestStream(pieces(), declaredLength(body) ?? room, (segment, index) =>
      this.objects.put(`${partFolder(upload, id)}/${index}`, segment),
    );
    if (size > room) return 'overlong';
    return isWanted() && digest.size === size ? digest : 'unwanted';
  }

  private async renew({ id, upload }: Part): Promise<boolean> {
    const sql = `UPDATE file_parts SET held_until = ${HELD_UNTIL} WHERE id = $1 AND status = 'writing'`;
    return (await this.database.inProject(upload.project, (tx) => tx.run(sql, [id]))) > 0;
  }

  /** It asks the database, because a commit that seemed to fail may have stored the part. */
  private async letGo({ id, upload }: Part): Promise<void> {
    const isKnown = await this.database.inProject(upload.project, async (tx) => {
      await tx.run(
        `UPDATE file_parts SET status = 'dropped', held_until = 'epoch' WHERE id = $1 AND status <> 'stored'`,
        [id],
      );
      return tx.run('SELECT FROM file_parts WHERE id = $1', [id]);
    });
    // The sweep has been here while it was still being written.
    if (!isKnown) await this.objects.removeFolder(partFolder(upload, id));
  }
}
