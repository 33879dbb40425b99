import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { MissingObject, ObjectStore, checkedKey } from './object-store.js';
import type { StoredObject } from './object-store.js';

const DRAFT = /^\.[0-9a-f-]{36}$/;
const ABANDONED_AFTER_MS = 3_600_000;

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
}

async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Replaces a file in one step, readable by its owner alone, and survives a power cut. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  const folder = dirname(path);
  const firstCreated = await mkdir(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `.${randomUUID()}`);
  await writeFile(draft, content, { mode: 0o600, flush: true });
  await rename(draft, path);
  await syncFolder(folder);
  for (let created = folder; firstCreated && created.length >= firstCreated.length;) {
    created = dirname(created);
    await syncFolder(created);
  }
}

export class FolderStore extends ObjectStore {
  private readonly root: string;

  constructor(root: string) {
    super();
    this.root = resolve(root);
  }

  async put(key: string, content: string | Uint8Array): Promise<void> {
    await writeDurably(this.pathOf(key), content);
  }

  async get(key: string): Promise<Buffer> {
    const content = await readFile(this.pathOf(key)).catch(unlessMissing);
    if (!content) throw new MissingObject(key);
    return content;
  }

  /** Also clears away the drafts of writes that a crash cut short, which no caller can see. */
  async *list(folder: string): AsyncGenerator<StoredObject> {
    const path = folder ? this.pathOf(folder) : this.root;
    for (const name of (await readdir(path).catch(unlessMissing)) ?? []) {
      const key = folder ? `${folder}/${name}` : name;
      const entry = await stat(join(path, name)).catch(unlessMissing);
      if (!entry) continue;
      if (DRAFT.test(name) && Date.now() - entry.mtimeMs > ABANDONED_AFTER_MS)
        await rm(join(path, name), { force: true });
      if (name.startsWith('.')) continue;
      if (entry.isDirectory()) yield* this.list(key);
      else yield { key, modified: entry.mtime };
    }
  }

  async removeFolder(folder: string): Promise<void> {
    await rm(this.pathOf(folder), { recursive: true, force: true, maxRetries: 3 });
  }

  private pathOf(key: string): string {
    return join(this.root, checkedKey(key));
  }
}
