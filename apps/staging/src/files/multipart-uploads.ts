import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Refusal, notFound } from '#contracts';
import { isUuid } from '#formats';
import { Actions, Database } from '#platform';
import type { Actor, ProjectTransaction } from '#platform';
import { requireOpen } from '../life/project-life.js';
import { BlobChecker } from './blob-checker.js';
import { addUpload, dropBlobs, lockUpload, storedParts } from './blob-rows.js';
import type { StoredPart, Upload } from './blob-rows.js';
import { FileLedger } from './file-ledger.js';
import type { FileAddress } from './file-ledger.js';
import { checkPartList } from './multipart-xml.js';
import type { NamedPart } from './multipart-xml.js';
import { PartWriter, addPart, declaredLength, storePart, uploadEnded } from './part-writer.js';
import { fileDeed } from './simple-uploads.js';

export interface UploadAddress extends FileAddress {
  uploadId: string;
}

/** A file's bytes in parts, by S3's protocol. */
@Injectable()
export class MultipartUploads {
  constructor(
    private readonly database: Database,
    private readonly ledger: FileLedger,
    private readonly writer: PartWriter,
    private readonly checker: BlobChecker,
    private readonly actions: Actions,
  ) {}

  /** It ends an unfinished one, so that attempts at a file do not pile up in the store. */
  start(actor: Actor, address: FileAddress): Promise<string> {
    return this.ledger.change(address, actor.id, (file) =>
      this.actions.perform(
        file.tx,
        actor,
        async () => {
          const wanted = await this.ledger.requireUploadable(file);
          await dropBlobs(file.tx, file.id, [`multipart AND status = 'arriving'`]);
          return (await addUpload(file.tx, wanted, true, actor.id)).id;
        },
        (upload) => fileDeed('file.upload_started', address, { upload }),
      ),
    );
  }

  list(address: UploadAddress): Promise<StoredPart[]> {
    return this.database.inProject(address.project, async (tx) =>
      storedParts(tx, (await lockLive(tx, address)).id),
    );
  }

  /** Gives the part's MD5. */
  async putPart(address: UploadAddress, number: number, body: IncomingMessage): Promise<string> {
    const { part, room } = await this.database.inProject(address.project, async (tx) => {
      await requireOpen(tx);
      const [upload, room] = await admitPart(tx, address, number, declaredLength(body) ?? 0);
      return { part: await addPart(tx, upload, number), room };
    });
    return this.writer.receive(part, body, room, (received) =>
      this.database.inProject(address.project, async (tx) => {
        if (received === 'unwanted') throw uploadEnded();
        if (received === 'overlong') throw tooManyBytes(number, part.upload, room);
        // Other parts may have been stored since.
        await admitPart(tx, address, number, received.size);
        await storePart(tx, part, received);
        return received.md5;
      }),
    );
  }

  /** Says whether the check has ended too, which it waits for while the client can. It may be repeated. */
  async complete(actor: Actor, address: UploadAddress, parts: NamedPart[]): Promise<boolean> {
    await this.ledger.change(address, actor.id, ({ tx }) =>
      this.actions.perform(
        tx,
        actor,
        () => closeUpload(tx, address, parts),
        () => fileDeed('file.uploaded', address, { upload: address.uploadId }),
      ),
    );
    await this.checker.checkSoon(address.uploadId);
    const upload = await this.database.inProject(address.project, (tx) => lockLive(tx, address));
    return upload.status === 'good';
  }

  async abort(actor: Actor, address: UploadAddress): Promise<void> {
    await this.ledger.change(address, actor.id, ({ tx, id }) =>
      this.actions.perform(
        tx,
        actor,
        async () => {
          const upload = await lockNamed(tx, address);
          if (upload?.status !== 'arriving' && upload?.status !== 'checking')
            throw notFound('such unfinished upload of this file');
          await requireOpen(tx);
          await dropBlobs(tx, id, ['blob = $4', upload.id]);
        },
        () => fileDeed('file.upload_aborted', address, { upload: address.uploadId }),
      ),
    );
  }
}

async function lockNamed(
  tx: ProjectTransaction,
  { fileId, uploadId }: UploadAddress,
): Promise<Upload | undefined> {
  const upload = isUuid(uploadId) ? await lockUpload(tx, fileId, uploadId) : undefined;
  return upload?.multipart ? upload : undefined;
}

/** Its refusal is a 400, since gdc-client would go on retrying a 404. */
async function lockLive(tx: ProjectTransaction, address: UploadAddress): Promise<Upload> {
  const upload = await lockNamed(tx, address);
  if (upload?.fault) throw new Refusal('invalid', 'failed_check', upload.fault);
  if (!upload || upload.status === 'dropped') throw uploadEnded();
  return upload;
}

/** Gives the upload, and the bytes that its other parts leave for this one. */
async function admitPart(
  tx: ProjectTransaction,
  address: UploadAddress,
  number: number,
  size: number,
): Promise<[Upload, number]> {
  const upload = await lockLive(tx, address);
  if (upload.status !== 'arriving')
    throw new Refusal(
      'conflict',
      'upload_complete',
      'This upload is complete, and takes no parts.',
    );
  const [others] = await tx.rows<{ size: number }>(
    `SELECT coalesce(sum(size), 0)::float8 AS size FROM file_parts
     WHERE blob = $1 AND status = 'stored' AND number <> $2`,
    [upload.id, number],
  );
  const room = upload.size - others!.size;
  if (size > room) throw tooManyBytes(number, upload, room);
  return [upload, room];
}

function tooManyBytes(number: number, { size }: Upload, room: number): Refusal {
  const message = `Part ${number} is too long: the record's file_size is ${size} bytes, and the other parts leave ${room}.`;
  return new Refusal('invalid', 'wrong_file_size', message);
}

async function closeUpload(
  tx: ProjectTransaction,
  address: UploadAddress,
  parts: NamedPart[],
): Promise<void> {
  const { id, status, size } = await lockLive(tx, address);
  checkPartList(parts, await storedParts(tx, id), size);
  if (status !== 'arriving') return;
  await requireOpen(tx);
  await tx.run(
    `UPDATE file_parts SET status = 'dropped' WHERE blob = $1 AND (status = 'writing' OR number <> ALL ($2))`,
    [id, parts.map(({ number }) => number)],
  );
  await tx.run(`UPDATE data_files SET status = 'checking', touched_at = now() WHERE blob = $1`, [
    id,
  ]);
}
