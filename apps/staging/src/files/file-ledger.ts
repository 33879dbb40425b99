import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import { Database } from '#platform';
import type { ProjectTransaction } from '#platform';
import type { LinkedRecord } from '#rules';
import { SystemWrites } from '../commits/system-writes.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { lockLedger } from '../ledger.js';
import { requireOpen } from '../life/project-life.js';
import { StagingSettings } from '../staging-settings.js';
import { LiveGraph } from '../transactions/live-graph.js';
import { readStanding } from '../transactions/transaction-runner.js';
import { IS_KEPT, IS_WANTED, dropBlobs } from './blob-rows.js';
import type { Digest } from './digest-stream.js';
import { fileTypes, isSealed, registeredDigest, stateToShow } from './file-rules.js';
import type { BlobStatus, FileFault } from './file-rules.js';

export interface FileAddress {
  project: number;
  fileId: string;
}

/** A file while the ledger is locked. */
export interface LockedFile {
  tx: ProjectTransaction;
  id: string;
  /** Undefined if the project has no such file, or no longer. */
  record?: LinkedRecord;
  /** For `stateToShow`. */
  error?: FileFault['type'] | null;
}

/** Changes a file's blobs and the state in its record together. */
@Injectable()
export class FileLedger {
  constructor(
    private readonly database: Database,
    private readonly dictionaries: DictionaryStore,
    private readonly writes: SystemWrites,
    private readonly settings: StagingSettings,
  ) {}

  /** `work` sees no blob that the record has ceased to describe. */
  change<Result>(
    { project, fileId: id }: FileAddress,
    actorId: string,
    work: (file: LockedFile) => Promise<Result>,
  ): Promise<Result> {
    return this.database.inProject(project, async (tx) => {
      await lockLedger(tx);
      const file: LockedFile = { tx, id, record: await this.find(tx, id) };
      await dropBlobs(tx, id, [`NOT ${IS_WANTED}`]);
      const result = await work(file);
      if (file.record) await this.showState(file, file.record, actorId);
      return result;
    });
  }

  /** Like `change`, but it changes nothing and holds nobody up. */
  look<Result>(
    { project, fileId: id }: FileAddress,
    work: (file: LockedFile) => Promise<Result>,
  ): Promise<Result> {
    return this.database.snapshotInProject(project, async (tx) =>
      work({ tx, id, record: await this.find(tx, id) }),
    );
  }

  /** Refuses unless the file's bytes may be removed, and says whether it has any. */
  async requireChangeable({ tx, id, record }: LockedFile): Promise<boolean> {
    if (!record) throw noSuchFile(id);
    await requireOpen(tx);
    const [good] = await tx.rows<{ kept: boolean }>(
      `SELECT ${IS_KEPT} AS kept FROM data_files AS file
       WHERE project_id = $1 AND file_id = $2 AND status = 'good' AND ${IS_WANTED}`,
      [tx.projectId, id],
    );
    if (isSealed(record.properties) || good?.kept) {
      const message = `File ${id} has been submitted or released, so its bytes cannot be replaced or removed. For a new version, give its record a new md5sum.`;
      throw new Refusal('conflict', 'file_sealed', message);
    }
    return good !== undefined;
  }

  /** Refuses unless an upload may begin, and says what it must bring. */
  async requireUploadable(file: LockedFile): Promise<Digest & { id: string; type: string }> {
    const { id, record } = file;
    // A record whose checksum was changed and changed back still asks for its bytes.
    if ((await this.requireChangeable(file)) && record!.properties.file_state !== 'registered') {
      const message = `File ${id} is already uploaded and validated. To replace it, delete its bytes or change its md5sum.`;
      throw new Refusal('conflict', 'already_uploaded', message);
    }
    const digest = registeredDigest(record!.properties);
    if (!digest) {
      const message = `The record of file ${id} needs a file_size and an md5sum to check the upload against.`;
      throw new Refusal('invalid', 'incomplete_record', message);
    }
    if (digest.size > this.settings.maxFileBytes) {
      const message = `File ${id} has ${digest.size} bytes, and the limit is ${this.settings.maxFileBytes}.`;
      throw new Refusal('too_large', 'file_too_large', message);
    }
    return { ...digest, id, type: record!.type };
  }

  /** Only a graph dictionary has files. */
  async typesOf(tx: ProjectTransaction): Promise<string[]> {
    const { dictionaryHash } = await readStanding(tx);
    const dictionary = dictionaryHash && (await this.dictionaries.load(tx, dictionaryHash));
    return dictionary && dictionary.graph ? fileTypes(dictionary) : [];
  }

  private async find(tx: ProjectTransaction, id: string): Promise<LinkedRecord | undefined> {
    return (await new LiveGraph(tx, await this.typesOf(tx)).records([id], []))[0];
  }

  private async showState(
    { tx, error }: LockedFile,
    { id, type, properties }: LinkedRecord,
    actorId: string,
  ): Promise<void> {
    const blobs = await tx.rows<{ status: BlobStatus }>(
      `SELECT status FROM data_files WHERE project_id = $1 AND file_id = $2 AND status <> 'dropped'`,
      [tx.projectId, id],
    );
    const statuses = blobs.map(({ status }) => status);
    const set = stateToShow(properties, statuses, error);
    await this.writes.patch(tx, actorId, [{ id, type, set }]);
  }
}

export function noSuchFile(id: string): Refusal {
  const message = `This project has no file with id ${id}. Register the file's record first.`;
  return new Refusal('not_found', 'not_found', message);
}
