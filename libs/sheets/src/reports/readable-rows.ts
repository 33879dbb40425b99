import { Refusal } from '#contracts';
import type { Row, Sheet } from '#tables';

/** Awaited after each batch of rows. It may throw, to stop the work. */
export type Pause = () => Promise<void>;

/** A sheet's rows, as far as they can be read. The findings already say why that is no further. */
export class ReadableRows {
  isCutShort = false;

  constructor(
    private readonly sheet: Sheet,
    private readonly pause?: Pause,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Row[]> {
    try {
      for await (const rows of this.sheet.rows()) {
        if (rows.length > 0) yield rows;
        await this.pause?.();
      }
    } catch (error) {
      if (!(error instanceof Refusal) || error.kind === 'unavailable') throw error;
      this.isCutShort = true;
    }
  }
}
