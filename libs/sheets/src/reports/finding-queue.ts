import type { Finding } from '#contracts';
import { FindingGroups } from './finding-groups.js';
import type { FindingSource } from './report.js';

/** One pass over the findings, in step with the rows. Whatever passes is added to `groups`. */
export class FindingQueue {
  readonly groups = new FindingGroups();
  private readonly batches: AsyncGenerator<Finding[]>;
  private batch: Finding[] = [];
  private next = 0;

  constructor(findings: FindingSource) {
    this.batches = (async function* (): AsyncGenerator<Finding[]> {
      yield* findings();
    })();
  }

  /** Passes those with no position, and those up to `last`. */
  async passThrough(last: number, onFinding?: (finding: Finding) => void): Promise<void> {
    do {
      for (; this.next < this.batch.length; this.next++) {
        const finding = this.batch[this.next]!;
        if (finding.position !== undefined && finding.position > last) return;
        this.groups.add(finding);
        onFinding?.(finding);
      }
    } while (await this.refill());
  }

  async close(): Promise<void> {
    await this.batches.return(undefined);
  }

  private async refill(): Promise<boolean> {
    const result = await this.batches.next();
    this.batch = result.done ? [] : result.value;
    this.next = 0;
    return !result.done;
  }
}
