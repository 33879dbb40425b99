import type { ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { Sheet } from '../files/index.js';

/** All that decides what records a file's sheets stand for. */
export interface ReadingPlan {
  dictionary: Dictionary;
  options: ReadOptions;
  /** Present for a loader's file set, whose text is never escaped and whose rows are all puts. */
  fileSet?: {
    entityOf(sheet: Sheet): string | undefined;
    /** It is all of the dataset, so its links can be checked without the ledger. */
    whole: boolean;
  };
}
