import type { Progress } from '../output/progress.js';
import { shortSize } from '../output/text.js';

/** One bar for many streams of bytes. */
export class Meter {
  private done = 0;

  constructor(
    private readonly progress: Progress,
    private readonly verb: string,
    private readonly total: number,
  ) {}

  /** To be told how far one stream has come. A new attempt may take it back. */
  stream(): (bytes: number) => void {
    let counted = 0;
    return (bytes) => {
      this.done += bytes - counted;
      counted = bytes;
      const label = `${this.verb} ${shortSize(this.done)} of ${shortSize(this.total)}`;
      this.progress.show(label, this.done / (this.total || 1));
    };
  }
}

export function totalSize(files: { size: number }[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}
