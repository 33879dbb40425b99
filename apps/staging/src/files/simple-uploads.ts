import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Deed } from '#contracts';
import { Actions, Idempotency } from '#platform';
import type { Actor } from '#platform';
import { addUpload, concludeUpload, dropBlobs, lockUpload } from './blob-rows.js';
import { FileLedger } from './file-ledger.js';
import type { FileAddress, LockedFile } from './file-ledger.js';
import { compareDigests, sizeFault } from './file-rules.js';
import type { FileFault } from './file-rules.js';
import { PartWriter, addPart, declaredLength, storePart, uploadEnded } from './part-writer.js';
import type { Part, Received } from './part-writer.js';

/** A file's bytes in one request, and their removal. */
@Injectable()
export class SimpleUploads {
  constructor(
    private readonly ledger: FileLedger,
    private readonly writer: PartWriter,
    private readonly actions: Actions,
    private readonly idempotency: Idempotency,
  ) {}

  async dryRun(address: FileAddress): Promise<void> {
    await this.ledger.look(address, (file) => this.ledger.requireUploadable(file));
  }

  async put(actor: Actor, address: FileAddress, body: IncomingMessage): Promise<void> {
    const fault = (await this.idempotency.isKnown(actor))
      ? await this.conclude(actor, address, () => Promise.reject(uploadEnded()))
      : await this.receive(actor, address, body);
    if (fault) throw new Refusal('invalid', `wrong_${fault.type}`, fault.message);
  }

  /** Also ends every upload of the file that is under way. */
  async remove(actor: Actor, address: FileAddress): Promise<void> {
    await this.ledger.change(address, actor.id, (file) =>
      this.actions.perform(
        file.tx,
        actor,
        async () => {
          await this.ledger.requireChangeable(file);
          await dropBlobs(file.tx, file.id, ['true']);
          file.error = null;
        },
        () => fileDeed('file.deleted', address),
      ),
    );
  }

  private async receive(
    actor: Actor,
    address: FileAddress,
    body: IncomingMessage,
  ): Promise<FileFault | undefined> {
    const part = await this.ledger.change(address, actor.id, async (file) => {
      const wanted = await this.ledger.requireUploadable(file);
      const length = declaredLength(body) ?? wanted.size;
      if (length === wanted.size)
        return addPart(file.tx, await addUpload(file.tx, wanted, false, actor.id), 1);
      file.error = 'file_size';
      return sizeFault(length, wanted.size);
    });
    if ('message' in part) return part;
    try {
      return await this.writer.receive(part, body, part.upload.size, (received) =>
        this.conclude(actor, address, (file) => judge(file, part, received)),
      );
    } catch (error) {
      await this.ledger.change(address, actor.id, ({ tx, id }) =>
        dropBlobs(tx, id, [`blob = $4 AND status = 'arriving'`, part.upload.id]),
      );
      throw error;
    }
  }

  private conclude(
    actor: Actor,
    address: FileAddress,
    work: (file: LockedFile) => Promise<FileFault | undefined>,
  ): Promise<FileFault | undefined> {
    return this.ledger.change(address, actor.id, (file) =>
      this.actions.perform(
        file.tx,
        actor,
        () => work(file),
        (fault) => fileDeed('file.uploaded', address, { error_type: fault?.type }),
      ),
    );
  }
}

async function judge(
  file: LockedFile,
  part: Part,
  received: Received,
): Promise<FileFault | undefined> {
  if (received === 'unwanted') throw uploadEnded();
  const { tx, id } = file;
  const { upload } = part;
  const fault =
    received === 'overlong' ? sizeFault('more', upload.size) : compareDigests(received, upload);
  if ((await lockUpload(tx, id, upload.id))?.status !== 'arriving') {
    // Of two requests that race with the right bytes, both have what they came for.
    const same = `SELECT FROM data_files WHERE file_id = $1 AND status = 'good' AND md5 = $2`;
    if (fault || (await tx.run(same, [id, upload.md5]))) return fault;
    throw uploadEnded();
  }
  if (!fault) await storePart(tx, part, upload);
  await concludeUpload(tx, upload, fault?.message);
  file.error = fault?.type;
  return fault;
}

export function fileDeed(
  action: Deed['action'],
  { project, fileId }: FileAddress,
  details: Deed['details'] = {},
): Deed {
  return { action, project, details: { file: fileId, ...details } };
}
