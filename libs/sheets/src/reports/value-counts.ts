import type { CauseValue } from './report.js';

type CountedValue = CauseValue & { message: string };

const MOST_COUNTED = 100;

/** Finds the commonest values in bounded memory, by forgetting the rarer half when it is full. */
export class ValueCounts {
  isExact = true;
  private counted = new Map<string, CountedValue>();

  add(value: string, message: string, suggestion: string | undefined): void {
    const known = this.counted.get(value);
    if (known) {
      known.count++;
      // Only so many suggestions are worked out for each chunk of a submission.
      if (suggestion && !known.suggestion) Object.assign(known, { suggestion, message });
      return;
    }
    if (this.counted.size === MOST_COUNTED) {
      this.counted = new Map(this.commonest(MOST_COUNTED / 2).map((each) => [each.value, each]));
      this.isExact = false;
    }
    this.counted.set(value, { value, count: 1, suggestion, message });
  }

  commonest(limit: number): CountedValue[] {
    return [...this.counted.values()].sort((a, b) => b.count - a.count).slice(0, limit);
  }
}
