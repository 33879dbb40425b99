import type { RowLimits } from '#formats';
import { tooLarge } from '../faults.js';
import type { Spool } from '../packing/spool.js';
import { RichText } from './rich-text.js';
import type { XmlListener } from './xml-scanner.js';

const BLOCK_STRINGS = 256;
const [OFFSET_BYTES, ENTRY_BYTES] = [6, 10];
const MOST_STRINGS = 2 ** 28;
const CACHED_STRINGS = 2 ** 12;
const LONGEST_CACHED = 256;

/**
 * A workbook keeps each text once, and its cells give a number. There can be millions, so the
 * texts and their index lie in the spool, and only a number for each block of them in memory.
 */
export class SharedStrings implements XmlListener {
  private count = 0;
  private readonly blocks: number[] = [];
  private readonly block = Buffer.alloc(BLOCK_STRINGS * ENTRY_BYTES);
  private readonly rich: RichText;

  constructor(
    private readonly spool: Spool,
    limits: RowLimits,
  ) {
    this.rich = new RichText(limits);
  }

  open(name: string): void {
    this.rich.open(name);
  }

  text(text: string): void {
    this.rich.text(text);
  }

  close(name: string): void {
    if (name !== 'si') return this.rich.close(name);
    if (this.count === MOST_STRINGS)
      throw tooLarge('too_many_texts', `It holds more than the limit of ${MOST_STRINGS} texts.`);
    const start = this.spool.appendText(this.rich.take());
    const at = (this.count++ % BLOCK_STRINGS) * ENTRY_BYTES;
    this.block.writeUIntLE(start, at, OFFSET_BYTES);
    this.block.writeUInt32LE(this.spool.size - start, at + OFFSET_BYTES);
    if (this.count % BLOCK_STRINGS === 0) this.blocks.push(this.spool.append(this.block));
  }

  /** A look-up for one pass, which remembers the texts that keep coming. */
  reader(): (index: number) => string | undefined {
    const indexes = new Int32Array(CACHED_STRINGS).fill(-1);
    const texts = new Array<string>(CACHED_STRINGS).fill('');
    return (index) => {
      if (!Number.isInteger(index) || index < 0 || index >= this.count) return undefined;
      const slot = index % CACHED_STRINGS;
      if (indexes[slot] === index) return texts[slot];
      const text = this.at(index);
      if (text.length <= LONGEST_CACHED) {
        indexes[slot] = index;
        texts[slot] = text;
      }
      return text;
    };
  }

  private at(index: number): string {
    const block = this.blocks[Math.floor(index / BLOCK_STRINGS)];
    const within = (index % BLOCK_STRINGS) * ENTRY_BYTES;
    return block === undefined
      ? this.textOfEntry(this.block, within)
      : this.spool.peek(block + within, ENTRY_BYTES, this.textOfEntry);
  }

  private readonly textOfEntry = (bytes: Buffer, at: number): string =>
    this.spool.peek(
      bytes.readUIntLE(at, OFFSET_BYTES),
      bytes.readUInt32LE(at + OFFSET_BYTES),
      utf8,
    );
}

function utf8(bytes: Buffer, start: number, end: number): string {
  return bytes.toString('utf8', start, end);
}
