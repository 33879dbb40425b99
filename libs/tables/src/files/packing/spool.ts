import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '#contracts';
import type { ByteSource } from '../sheet.js';

const TAIL_BYTES = 2 ** 22;
const PAGE_BYTES = 2 ** 12;
const CACHED_PAGES = 2048;

const forgotten = new FinalizationRegistry<number>(closeSync);

/**
 * Bytes that are appended and then read in any order, in bounded memory. Past a few megabytes
 * they go to a temporary file, which has no name and so cannot outlive the process.
 * It blocks: a workbook asks it for every text cell, and an await each would cost more.
 */
export class Spool {
  size = 0;
  private tail?: Buffer;
  private flushed = 0;
  private descriptor?: number;
  private isClosed = false;
  private readonly pages: { number: number; bytes: Buffer }[] = [];

  /** Returns where they start. */
  append(bytes: Buffer): number {
    const start = this.size;
    this.tail ??= Buffer.allocUnsafeSlow(TAIL_BYTES);
    for (let at = 0; at < bytes.length;) {
      const copied = bytes.copy(this.tail, this.size - this.flushed, at);
      at += copied;
      this.size += copied;
      if (this.size - this.flushed === TAIL_BYTES) this.flush(this.tail);
    }
    return start;
  }

  appendText(text: string): number {
    const { size, tail } = this;
    const used = size - this.flushed;
    if (!tail || used + text.length * 3 >= TAIL_BYTES) return this.append(Buffer.from(text));
    this.size += tail.write(text, used);
    return size;
  }

  /** Nothing else may be appended meanwhile. */
  async keep(name: string, chunks: AsyncIterable<Buffer>): Promise<ByteSource> {
    const start = this.size;
    for await (const chunk of chunks) this.append(chunk);
    const size = this.size - start;
    const read = (offset: number, length: number): Promise<Buffer> =>
      Promise.resolve(this.copy(start + offset, Math.max(0, Math.min(length, size - offset))));
    return { name, size, read };
  }

  /** `use` must not keep the bytes that it is lent. */
  peek<Result>(
    offset: number,
    length: number,
    use: (bytes: Buffer, start: number, end: number) => Result,
  ): Result {
    if (offset >= this.flushed)
      return use(this.tail!, offset - this.flushed, offset - this.flushed + length);
    const number = Math.floor(offset / PAGE_BYTES);
    const start = offset - number * PAGE_BYTES;
    if (start + length > PAGE_BYTES) return use(this.copy(offset, length), 0, length);
    const page = (this.pages[number % CACHED_PAGES] ??= {
      number: -1,
      bytes: Buffer.allocUnsafeSlow(PAGE_BYTES),
    });
    if (page.number !== number) readSync(this.file(), page.bytes, 0, PAGE_BYTES, offset - start);
    page.number = number;
    return use(page.bytes, start, start + length);
  }

  close(): void {
    if (this.descriptor !== undefined && !this.isClosed) closeSync(this.descriptor);
    forgotten.unregister(this);
    this.isClosed = true;
  }

  private copy(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    const inFile = Math.max(0, Math.min(length, this.flushed - offset));
    if (inFile > 0) readSync(this.file(), bytes, 0, inFile, offset);
    if (inFile < length) this.tail!.copy(bytes, inFile, offset + inFile - this.flushed);
    return bytes;
  }

  private flush(tail: Buffer): void {
    try {
      for (let at = 0; at < TAIL_BYTES;)
        at += writeSync(this.file(), tail, at, TAIL_BYTES - at, this.flushed + at);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (!code) throw error;
      const message = `The file needs room in the temporary folder, which cannot be written (${code}).`;
      throw new Refusal('unavailable', 'no_temporary_space', message);
    }
    this.flushed += TAIL_BYTES;
  }

  private file(): number {
    if (this.isClosed) throw new Error('The file was read after it was closed');
    if (this.descriptor === undefined) {
      const path = join(tmpdir(), `accession-spool-${randomUUID()}`);
      this.descriptor = openSync(path, 'wx+', 0o600);
      forgotten.register(this, this.descriptor, this);
      unlinkSync(path);
    }
    return this.descriptor;
  }
}
