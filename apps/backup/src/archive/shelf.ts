import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import {
  FolderStore,
  ObjectStoreSettings,
  StartupError,
  loadSettings,
  openObjectStore,
} from '#platform';
import type { Environment, ObjectStore } from '#platform';
import { failed } from '../failed.js';
import { Archive } from './archive.js';

const S3_ADDRESS = /^s3:\/\/([^/]+)(.*)$/;
const BACKUP_NAME = /^accession-\d{8}T\d{6}\.\d{3}Z$/;

/** Names sort as their times do. */
export function backupName(time: Date): string {
  return `accession-${time.toISOString().replace(/[-:]/g, '')}`;
}

/** A folder or an S3 prefix that holds backups. Whatever else it holds is left alone. */
export class Shelf {
  private constructor(
    private readonly store: ObjectStore,
    private readonly address: string,
  ) {}

  static async open(place: string, env: Environment): Promise<Shelf> {
    if (!place.includes('://')) return new Shelf(new FolderStore(place), resolve(place));
    const [, bucket, prefix] = S3_ADDRESS.exec(place) ?? [];
    if (!bucket) throw new StartupError(`${place} is neither a folder nor s3://bucket/prefix.`);
    const settings = loadSettings(ObjectStoreSettings, {
      ...env,
      ACCESSION_OBJECTS_DIR: undefined,
      ACCESSION_S3_BUCKET: bucket,
      ACCESSION_S3_PREFIX: prefix,
    });
    return new Shelf(await openObjectStore(settings), place.replace(/\/+$/, ''));
  }

  archive(name: string): Archive {
    return new Archive(this.store, `${name}/`, `${this.address}/${name}`);
  }

  /** The place itself if it is a backup, and otherwise the newest complete one in it. */
  async newest(): Promise<Archive> {
    const itself = new Archive(this.store, '', this.address);
    if (await itself.isComplete()) return itself;
    for (const name of await this.newestFirst())
      if (await this.archive(name).isComplete()) return this.archive(name);
    throw new StartupError(`There is no complete backup in ${this.address}.`);
  }

  /** Leaves `keep` complete backups up to `latest`. A later one may still be being written. */
  async prune(latest: string, keep: number): Promise<string[]> {
    const removed: string[] = [];
    let kept = 1;
    for (const name of (await this.newestFirst()).filter((each) => each < latest)) {
      if (kept < keep && (await this.archive(name).isComplete())) kept++;
      else removed.push(name);
    }
    for (const name of removed) await this.remove(name);
    return removed;
  }

  remove(name: string): Promise<void> {
    return this.store.removeFolder(name).catch(failed(`Removing ${this.address}/${name}`));
  }

  private async newestFirst(): Promise<string[]> {
    const names = await this.names().catch(failed(`Listing ${this.address}`));
    return names
      .filter((name) => BACKUP_NAME.test(name))
      .sort()
      .reverse();
  }

  private async names(): Promise<string[]> {
    // A store lists every depth, and a volume has folders that we may not enter, such as lost+found.
    if (this.store instanceof FolderStore)
      return existsSync(this.address) ? readdir(this.address) : [];
    const names = new Set<string>();
    for await (const { key } of this.store.list('')) names.add(key.split('/')[0]!);
    return [...names];
  }
}
