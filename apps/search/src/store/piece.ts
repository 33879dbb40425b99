import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appendFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { RecordChange } from '#contracts';
import { lineBatches } from '#formats';
import { notePassingBytes } from '#platform';
import { identifier, literal } from '../engine/sql.js';

const BYTES_PER_PIECE = 16 * 1024 * 1024;
const BYTES_PER_WRITE = 512 * 1024;
const NEWLINE = 10;

/** Some lines of the ledger's change stream, in a file that JavaScript or SQL can read. */
export class Piece {
  size = 0;
  private readonly path: string;
  private unwritten: Uint8Array[] = [];
  private written = 0;

  constructor(folder: string) {
    this.path = join(folder, `${randomUUID()}.jsonl`);
  }

  async *records(): AsyncGenerator<RecordChange[]> {
    for await (const lines of lineBatches(createReadStream(this.path)))
      yield lines.map((line) => JSON.parse(line) as RecordChange);
  }

  /**
   * A table with `change`, `id`, `type` and the struct `properties`, which has these as text.
   * Each use parses the file, which is several times cheaper than to store the result once.
   */
  table(properties: string[] = []): string {
    const struct = `STRUCT(${properties.map((name) => `${identifier(name)} VARCHAR`).join()})`;
    const columns = [
      ...['change', 'id', 'type'].map((name) => `${name}: 'VARCHAR'`),
      ...(properties.length > 0 ? [`properties: ${literal(struct)}`] : []),
    ];
    return `read_json(${literal(this.path)}, format = 'newline_delimited', hive_partitioning = false,
      columns = {${columns.join()}}, maximum_object_size = ${this.size + 1})`;
  }

  async append(bytes: Uint8Array): Promise<void> {
    this.unwritten.push(bytes);
    if ((this.size += bytes.length) - this.written >= BYTES_PER_WRITE) await this.flush();
  }

  async flush(): Promise<void> {
    await appendFile(this.path, Buffer.concat(this.unwritten.splice(0)), { mode: 0o600 });
    this.written = this.size;
  }

  remove(): Promise<void> {
    return rm(this.path, { force: true });
  }
}

/** The next piece arrives while one is being read. */
export async function eachPiece(
  folder: string,
  changes: AsyncIterable<Uint8Array>,
  read: (piece: Piece) => Promise<void>,
): Promise<void> {
  let reading = Promise.resolve();
  let arriving = new Piece(folder);
  const pass = async (): Promise<void> => {
    const piece = arriving;
    await piece.flush();
    await reading;
    arriving = new Piece(folder);
    reading = read(piece).finally(() => piece.remove());
    reading.catch(() => undefined);
  };
  try {
    for await (const bytes of changes) {
      notePassingBytes(bytes.length);
      const end = arriving.size < BYTES_PER_PIECE ? 0 : bytes.lastIndexOf(NEWLINE) + 1;
      if (end > 0) await arriving.append(bytes.subarray(0, end)).then(pass);
      await arriving.append(bytes.subarray(end));
    }
    if (arriving.size > 0) await pass();
  } finally {
    await arriving.remove();
    await reading;
  }
}
