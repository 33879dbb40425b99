import { appendFile, open } from 'node:fs/promises';
import type { Finding } from '#contracts';

/** Keeps findings in a file, so that a report on any number of them takes no more memory. */
export class KeptFindings {
  private readonly general: Finding[] = [];
  private readonly batchSizes: number[] = [];

  constructor(private readonly path: string) {}

  /** Batches come in the order of their rows. */
  async add(findings: Finding[]): Promise<void> {
    const placed: Finding[] = [];
    for (const finding of findings)
      (finding.position === undefined ? this.general : placed).push(finding);
    if (placed.length === 0) return;
    const bytes = Buffer.from(JSON.stringify(placed.sort((a, b) => a.position! - b.position!)));
    await appendFile(this.path, bytes);
    this.batchSizes.push(bytes.length);
  }

  /** In the order that reports need: those with no position, and then by position. */
  async *read(): AsyncGenerator<Finding[]> {
    yield this.general;
    if (this.batchSizes.length === 0) return;
    const file = await open(this.path);
    try {
      for (const size of this.batchSizes) {
        const { buffer } = await file.read(Buffer.alloc(size));
        yield JSON.parse(buffer.toString()) as Finding[];
      }
    } finally {
      await file.close();
    }
  }
}
