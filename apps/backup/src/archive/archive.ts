import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { MissingObject, StartupError } from '#platform';
import type { ObjectStore } from '#platform';
import { failed } from '../failed.js';
import { decodeManifest, encodeManifest, partsOf, sha256 } from './manifest.js';
import type { Manifest, Part } from './manifest.js';

const MANIFEST = 'manifest.json';
const PART_BYTES = 8 * 2 ** 20;
// Higher levels take twice the time, and gain little on rows full of hashes.
const GZIP = { level: 3 };

/** One backup: compressed parts, and a manifest whose presence says that they are all there. */
export class Archive {
  /** `prefix` is the backup's folder in the store with a closing slash, or empty. */
  constructor(
    private readonly store: ObjectStore,
    private readonly prefix: string,
    readonly address: string,
  ) {}

  /** Content that `isPacked` is wrapped, but not compressed again. */
  async write(name: string, content: Uint8Array, isPacked = false): Promise<Part> {
    const file = `${name}.gz`;
    const packed = await promisify(gzip)(content, isPacked ? { level: 0 } : GZIP);
    await this.put(file, packed);
    return { file, sha256: sha256(packed) };
  }

  /** In parts of a bounded size, so that memory does not grow with the stream. */
  async writeStream(name: string, stream: AsyncIterable<Buffer>): Promise<Part[]> {
    const parts: Part[] = [];
    for await (const content of regroup(stream))
      parts.push(await this.write(`${name}.${String(parts.length).padStart(6, '0')}`, content));
    return parts;
  }

  async read(part: Part): Promise<Buffer> {
    return promisify(gunzip)(await this.getChecked(part));
  }

  async *readStream(parts: Part[]): AsyncGenerator<Buffer> {
    for (const part of parts) yield this.read(part);
  }

  complete(manifest: Manifest): Promise<void> {
    return this.put(MANIFEST, encodeManifest(manifest));
  }

  async isComplete(): Promise<boolean> {
    return (await this.get(MANIFEST)) !== undefined;
  }

  async readManifest(): Promise<Manifest> {
    return decodeManifest(String(await this.get(MANIFEST)), this.addressOf(MANIFEST));
  }

  async verify(manifest: Manifest): Promise<void> {
    for (const part of partsOf(manifest)) await this.getChecked(part);
  }

  private async getChecked(part: Part): Promise<Buffer> {
    const packed = await this.get(part.file);
    if (packed && sha256(packed) === part.sha256) return packed;
    const fault = packed ? 'does not match its checksum' : 'is missing';
    throw new StartupError(`The backup is damaged: ${this.addressOf(part.file)} ${fault}.`);
  }

  private put(file: string, content: string | Uint8Array): Promise<void> {
    return this.store
      .put(this.prefix + file, content)
      .catch(failed(`Writing ${this.addressOf(file)}`));
  }

  private get(file: string): Promise<Buffer | undefined> {
    return this.store.get(this.prefix + file).catch((error: unknown) => {
      if (error instanceof MissingObject) return undefined;
      return failed(`Reading ${this.addressOf(file)}`)(error);
    });
  }

  private addressOf(file: string): string {
    return `${this.address}/${file}`;
  }
}

async function* regroup(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const piece of stream) {
    pieces.push(piece);
    bytes += piece.length;
    if (bytes < PART_BYTES) continue;
    yield Buffer.concat(pieces.splice(0));
    bytes = 0;
  }
  if (bytes > 0) yield Buffer.concat(pieces);
}
