const SAMPLE_SIZE = 64;

/** 53 bits of a text's hash. */
export function fingerprint(text: string): number {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    low = Math.imul(low ^ unit, 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + unit, 0x85ebca6b);
    high ^= high >>> 13;
  }
  return (mixed(high + mixed(low)) >>> 11) * 2 ** 32 + (mixed(low ^ mixed(high)) >>> 0);
}

function mixed(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** The least fingerprints of a column, which are a fair sample of its distinct values. */
export class Sample {
  readonly prints: number[] = [];
  /** False proves nothing. */
  hasRepeat = false;

  add(print: number): void {
    const { prints } = this;
    if (prints.length === SAMPLE_SIZE && print > prints[SAMPLE_SIZE - 1]!) return;
    const at = placeOf(prints, print);
    if (prints[at] === print) {
      this.hasRepeat = true;
    } else {
      prints.splice(at, 0, print);
      if (prints.length > SAMPLE_SIZE) prints.pop();
    }
  }

  /** How many distinct values there are: exact while they are few, and then an estimate. */
  get distinct(): number {
    const { prints } = this;
    return prints.length < SAMPLE_SIZE ? prints.length : (SAMPLE_SIZE * 2 ** 53) / prints.at(-1)!;
  }
}

/** Where the fingerprint is among sorted ones, or would be. */
export function placeOf(sorted: ArrayLike<number>, print: number): number {
  let [from, to] = [0, sorted.length];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle]! < print) from = middle + 1;
    else to = middle;
  }
  return from;
}
