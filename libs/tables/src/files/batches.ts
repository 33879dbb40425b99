import type { Row } from './sheet.js';

const BATCH_LENGTH = 2 ** 17;

/** For formats in which a few bytes can stand for many cells, or for a long text. */
export class Batches {
  private ready: Row[][] = [];
  private length = Infinity;

  /** `length` is about that of the row as CSV. */
  add(row: Row, length: number): void {
    if (this.length > BATCH_LENGTH) {
      this.ready.push([]);
      this.length = 0;
    }
    this.ready.at(-1)!.push(row);
    this.length += length;
  }

  /** Whether they should be taken before any more is read. */
  get isFull(): boolean {
    return this.ready.length > 1;
  }

  take(): Row[][] {
    const { ready } = this;
    this.ready = [];
    this.length = Infinity;
    return ready;
  }
}
