import { randomInt } from 'node:crypto';

const FIELDS = 3;
const MOST_SLOTS = 2 ** 23;
const FULLEST = 0.8;

/** Mixes each bit of a 32-bit number into all the others. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/**
 * Keeps a number above zero for each of millions of texts, in 12 bytes: it holds only 64 bits of
 * a hash. Among the most that it takes, two share those about once in a million tables.
 */
export class Fingerprints {
  /** It has turned a text away. */
  isFull = false;
  private slots = new Int32Array(1024 * FIELDS);
  private count = 0;
  private high = 0;
  private low = 0;
  // Only where a hash is kept depends on it, so that no file can choose to crowd one place.
  private readonly seed = randomInt(2 ** 31);

  /** Zero for a text that it does not hold. */
  get(text: string): number {
    return this.slots[this.find(text) + 2]!;
  }

  /** Returns what the text had. `update` makes the new number of that. */
  swap(text: string, update: (before: number) => number): number {
    if (this.count >= (this.slots.length / FIELDS) * FULLEST) this.grow();
    const at = this.find(text);
    const before = this.slots[at + 2]!;
    if (before === 0 && this.isFull) return 0;
    if (before === 0) this.count++;
    this.slots[at] = this.high;
    this.slots[at + 1] = this.low;
    this.slots[at + 2] = update(before);
    return before;
  }

  private find(text: string): number {
    let high = text.length;
    let low = 0x2545f491;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      high = Math.imul(high ^ unit, 0x9e3779b1);
      high ^= high >>> 15;
      low = Math.imul(low + unit + high, 0x85ebca77);
      low ^= low >>> 13;
    }
    this.high = high;
    this.low = low;
    return this.slotOf(high, low);
  }

  private slotOf(high: number, low: number): number {
    const { slots } = this;
    const mask = slots.length / FIELDS - 1;
    for (let slot = scramble(scramble(high ^ this.seed) + low); ; slot++) {
      const at = (slot & mask) * FIELDS;
      if (slots[at + 2] === 0 || (slots[at] === high && slots[at + 1] === low)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.isFull = old.length / FIELDS >= MOST_SLOTS;
    if (this.isFull) return;
    this.slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += FIELDS) {
      if (old[from + 2] === 0) continue;
      const to = this.slotOf(old[from]!, old[from + 1]!);
      for (let field = 0; field < FIELDS; field++) this.slots[to + field] = old[from + field]!;
    }
  }
}
