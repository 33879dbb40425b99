import type { Finding, Severity, TableMap } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { OpenedFile } from '#tables';
import type { Source } from '../workbook/index.js';

/**
 * Gives the findings in batches, from the start at every call. All are located. Those with no
 * position come first, and the rest follow by ascending position.
 */
export type FindingSource = () => Source<Finding[]>;

/** The file that the findings are about. */
export interface ReportedFile {
  name: string;
  tables: TableMap[];
  /** Absent where it is no longer kept, or cannot be opened. */
  opened?: OpenedFile;
  /** Its cells are not for whoever asks: a column that was left out may hold names. */
  withheld?: boolean;
  /** Its text was read as it stood, so an apostrophe before = is part of a value. */
  literal?: boolean;
  /** It says which columns of a CSV hold numbers. Without it, all their cells are copied as text. */
  dictionary?: Dictionary;
}

export interface CauseValue {
  value: string;
  count: number;
  suggestion?: string;
}

export interface CausePlace {
  file?: string;
  sheet?: string;
  row?: number;
  /** In letters. */
  column?: string;
  /** Only where there is no file: the index in the array of operations. */
  position?: number;
  message: string;
}

/** The findings that one kind of correction would mend. */
export interface Cause {
  /** Its rank in the report, from 1. */
  number: number;
  severity: Severity;
  code: string;
  type?: string;
  field?: string;
  count: number;
  /** That of its commonest value, or else of its first finding. */
  message: string;
  /** The commonest first. */
  values: CauseValue[];
  /** False where there were too many different values to count: their counts may then be low. */
  values_exact: boolean;
  /** The first few. */
  places: CausePlace[];
}

export interface Report {
  errors: number;
  warnings: number;
  /** Errors first, and then by count. */
  causes: Cause[];
}
