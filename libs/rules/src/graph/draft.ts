import type { Fault, Properties } from '#contracts';
import { isUuid } from '#formats';

/** What a MAF says of a tumour sample. Its ids may be another site's, which name nothing here. */
export interface SampleMarks {
  barcode: string;
  ids: string[];
}

/** Names a parent by its id, by unique keys, or by both. */
export interface Reference {
  id?: string;
  keys?: Properties[];
  /** As sent. */
  projectId?: unknown;
  /** The parents that it names in its place, if no one parent has these keys. */
  parts?: Reference[];
  /** In place of all else: it names the case that this sample is from. */
  sample?: SampleMarks;
  /** The record does without a parent that is not found. */
  optional?: boolean;
}

/** An operation that has been checked on its own, and awaits the checks across records. */
export interface Draft {
  /** As sent, so it may be unknown or empty. */
  type: string;
  /** Its operation's. Absent from drafts that an earlier release left in the queue. */
  position?: number;
  /** Set by the ledger, where a changeset has several. */
  submission?: number;
  /** A MAF's row that has no key because of a cell, which has been reported. */
  keyless?: true;
  /** In lower case. */
  id?: string;
  /** As sent. */
  projectId?: unknown;
  /** As sent, bad values too. */
  properties: Properties;
  /** Null asks to remove the link. */
  links: Record<string, Reference[] | null>;
}

/** A reply repeats a case's key for every record below it. */
export const LONGEST_KEY = 1000;

/** In lower case. Undefined for anything that is no UUID. */
export function readUuid(given: unknown): string | undefined {
  return typeof given === 'string' && isUuid(given) ? given.toLowerCase() : undefined;
}

export function error(code: string, field: string | undefined, message: string): Fault {
  return { code, severity: 'error', field, message };
}

export function warning(code: string, field: string | undefined, message: string): Fault {
  return { code, severity: 'warning', field, message };
}

export function hasError(faults: Fault[] = []): boolean {
  return faults.some(({ severity }) => severity === 'error');
}
