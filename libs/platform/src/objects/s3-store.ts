import {
  CreateBucketCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
  S3ServiceException,
  paginateListObjectsV2,
} from '@aws-sdk/client-s3';
import { Outage } from '../outage.js';
import { Semaphore } from '../semaphore.js';
import { StartupError } from '../settings/load-settings.js';
import type { ObjectStoreSettings } from '../settings/store-settings.js';
import { MissingObject, ObjectStore, checkedKey } from './object-store.js';
import type { StoredObject } from './object-store.js';

const DELETES_AT_ONCE = 16;

export class S3Store extends ObjectStore {
  private readonly client: S3Client;
  private readonly prefix: string;
  private readonly deletes = new Semaphore(DELETES_AT_ONCE);

  constructor(
    private readonly bucket: string,
    settings: ObjectStoreSettings,
  ) {
    super();
    const { s3AccessKeyId: accessKeyId, s3SecretAccessKey: secretAccessKey } = settings;
    if (!accessKeyId !== !secretAccessKey)
      throw new StartupError(
        'Set both ACCESSION_S3_ACCESS_KEY_ID and ACCESSION_S3_SECRET_ACCESS_KEY, or neither.',
      );
    this.prefix = settings.s3Prefix.replace(/^\/+|\/+$/g, '').replace(/.$/, '$&/');
    this.client = new S3Client({
      endpoint: settings.s3Endpoint,
      region: settings.s3Region,
      forcePathStyle: settings.s3PathStyle ?? settings.s3Endpoint !== undefined,
      credentials: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
      // Not every server knows the newer checksums, and the signature already covers the body.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      requestHandler: { connectionTimeout: 5000, socketTimeout: 60_000 },
    });
  }

  /** Finds wrong keys or a wrong bucket at the start, not at the first submission. */
  async check(createIfMissing: boolean): Promise<void> {
    const { bucket: Bucket, prefix: Prefix } = this;
    try {
      await this.client.send(new ListObjectsV2Command({ Bucket, Prefix, MaxKeys: 1 }));
    } catch (error) {
      if (isOutage(error)) rethrow(error);
      const { name } = error as Error;
      if (name !== 'NoSuchBucket' || !createIfMissing)
        throw new StartupError(`The S3 bucket ${Bucket} cannot be used: ${name}.`);
      // Another service may get there first, so it is the second look that decides.
      await this.client.send(new CreateBucketCommand({ Bucket })).catch(() => undefined);
      await this.check(false);
    }
  }

  async put(key: string, content: string | Uint8Array): Promise<void> {
    const body = { Body: content, ContentLength: Buffer.byteLength(content) };
    await this.client.send(new PutObjectCommand({ ...this.locate(key), ...body })).catch(rethrow);
  }

  async get(key: string): Promise<Buffer> {
    const command = new GetObjectCommand(this.locate(key));
    try {
      const bytes = await (await this.client.send(command)).Body!.transformToByteArray();
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (error) {
      if ((error as Error).name === 'NoSuchKey') throw new MissingObject(key);
      rethrow(error);
    }
  }

  async *list(folder: string): AsyncGenerator<StoredObject> {
    const Prefix = folder ? `${this.locate(folder).Key}/` : this.prefix;
    const pages = paginateListObjectsV2({ client: this.client }, { Bucket: this.bucket, Prefix });
    try {
      for await (const { Contents = [] } of pages) {
        for (const { Key, LastModified } of Contents) {
          // Consoles make such keys to show an empty folder.
          if (!Key!.endsWith('/'))
            yield { key: Key!.slice(this.prefix.length), modified: LastModified! };
        }
      }
    } catch (error) {
      rethrow(error);
    }
  }

  /** One by one, since servers disagree on the checksum that a batch must carry. */
  async removeFolder(folder: string): Promise<void> {
    const commands: DeleteObjectCommand[] = [];
    for await (const { key } of this.list(checkedKey(folder)))
      commands.push(new DeleteObjectCommand(this.locate(key)));
    await Promise.all(commands.map((each) => this.deletes.run(() => this.client.send(each)))).catch(
      rethrow,
    );
  }

  onApplicationShutdown(): void {
    this.client.destroy();
  }

  private locate(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + checkedKey(key) };
  }
}

function isOutage(error: unknown): boolean {
  const status = error instanceof S3ServiceException ? error.$metadata.httpStatusCode : undefined;
  return status === undefined || status >= 500 || status === 429;
}

function rethrow(error: unknown): never {
  throw isOutage(error) ? new Outage('The object store does not answer', error) : error;
}
