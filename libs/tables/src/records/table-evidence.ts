import type { DecimalMark } from '#contracts';
import type { PlacedSheet } from './place-sheet.js';
import { SurveyNeeded, noEvidence, surveySheet } from './survey.js';
import type { Evidence } from './survey.js';

/** A table's survey, made when a cell first needs it. */
export class TableEvidence {
  readonly numberColumns = new Set<number>();
  private columns?: Evidence[];
  private marks?: Set<DecimalMark>;

  constructor(private readonly table: PlacedSheet) {}

  /** @throws SurveyNeeded */
  of(index: number): Evidence {
    if (!this.columns) throw new SurveyNeeded();
    return this.columns[index] ?? noEvidence();
  }

  marksOfSheet(): Set<DecimalMark> {
    return (this.marks ??= new Set(
      [...this.numberColumns].flatMap((at) => [...this.of(at).marks]),
    ));
  }

  async survey(onBatch: () => void): Promise<void> {
    this.columns = await surveySheet(this.table.sheet, this.table.header.number, onBatch);
  }
}
