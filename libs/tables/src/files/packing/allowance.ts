import { tooLarge } from '../faults.js';

// A small table that is mostly empty cells packs a thousand times over, and does no harm.
const ALWAYS_ALLOWED_BYTES = 64 * 2 ** 20;
const MOST_ENTRIES = 10_000;

/** What one upload may unpack to, over all of its entries and at every depth. */
export class Allowance {
  private bytes = 0;
  private entries = 0;

  constructor(
    private readonly packedBytes: number,
    readonly expansion: number,
  ) {}

  spendBytes(bytes: number): void {
    this.check(this.bytes + bytes, this.packedBytes);
    this.bytes += bytes;
  }

  check(unpacked: number, packed: number): void {
    if (unpacked > Math.max(ALWAYS_ALLOWED_BYTES, packed * this.expansion)) {
      const message = `It unpacks to more than the limit of ${this.expansion} times its size. If it is what it should be, send its tables as plain CSV.`;
      throw tooLarge('expands_too_much', message);
    }
  }

  /** For what is read more than once. It is told how far a pass has come, and spends only what is new. */
  meter(): (reached: number) => void {
    let spent = 0;
    return (reached) => {
      if (reached > spent) this.spendBytes(reached - spent);
      spent = Math.max(spent, reached);
    };
  }

  spendEntries(count: number): void {
    if ((this.entries += count) > MOST_ENTRIES) {
      const message = `It holds more than the limit of ${MOST_ENTRIES} files and sheets.`;
      throw tooLarge('too_many_entries', message);
    }
  }
}
