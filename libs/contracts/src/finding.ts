import type { Op } from './operation.js';

export const SEVERITIES = ['error', 'warning'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** The code of a warning that something was changed or dropped. What remains is still checked. */
export const LEFT_OUT = 'left_out';

/** What is wrong, before it is tied to a place in a submission. */
export interface Fault {
  code: string;
  severity: Severity;
  message: string;
  field?: string;
  value?: string;
  suggestion?: string;
}

/** Where in an uploaded file something is. Rows and columns count from 1, as a spreadsheet shows them. */
export interface Place {
  file?: string;
  sheet?: string;
  row?: number;
  column?: number;
  heading?: string;
}

export interface Finding extends Fault, Place {
  op?: Op;
  type?: string;
  position?: number;
  /** The record's key properties. */
  identifiers?: Record<string, string>;
}

/** What only the ledger can find, since it sees all of a changeset and the live records. */
export interface LedgerFinding extends Finding {
  submission: number;
}
