import type { DecimalMark, ReadOptions } from '#contracts';
import type { Cell, Sheet } from '../files/index.js';
import type { Evidence } from './survey.js';

/** A cell that must not be taken as it stands. `problem` follows its title and text in a sentence. */
export class Misread {
  constructor(
    readonly code: string,
    readonly problem: string,
    readonly suggestion?: string,
  ) {}
}

/** Gives a cell in the spelling that the validator reads, or undefined for one that it does not know. */
export type Speller = (text: string, cell: Cell) => string | Misread | undefined;

export interface ColumnContext {
  /** The property that the column gives. */
  name: string;
  sheet: Pick<Sheet, 'format' | 'delimiter'>;
  options: ReadOptions;
  /** Warns once for the column, however many cells it is true of. */
  assume(code: string, message: () => string): void;
  /** @throws SurveyNeeded */
  evidence(): Evidence;
  /** The marks that the sheet's other columns of numbers need. */
  marksNearby(): Set<DecimalMark>;
}
