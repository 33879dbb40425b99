import type { Dialect } from './dialects.js';
import type { Fault } from './finding.js';
import type { Properties } from './operation.js';

// A transaction is an atomic changeset of one submission, in a project with a graph dictionary.

/** `create` refuses a record that exists and `patch` one that does not. `clear` empties fields. */
export type Intent = 'create' | 'upsert' | 'patch' | 'delete' | 'clear';

/** `FAILED` is the data's fault, and `ERRORED` is ours. */
export type TransactionState = 'PENDING' | 'SUCCEEDED' | 'FAILED' | 'ERRORED';

export const DOCUMENT_FORMATS = ['json', 'tsv', 'csv'] as const;
export type DocumentFormat = (typeof DOCUMENT_FORMATS)[number];

/** A body as it was sent, or one part of a bulk request. */
export interface SubmittedDocument {
  name: string | null;
  format: DocumentFormat;
  text: string;
  /** Of one that was converted from XML, with what that found, by the entity's index. */
  xml?: { places: XmlPlaces; faults: Record<number, Fault[]> };
}

/** Where in an XML file each entity came from. */
export interface XmlPlaces {
  /** Lists of field names, which entities share. */
  fields: string[][];
  /** For each entity: its list, its line, and how far from that each of the fields is. */
  lines: [list: number, line: number, ...offsets: number[]][];
  /** What to do about a parent that does not exist. */
  advice: { type: string; link: string; advice: string }[];
}

/** Where a document's operations came from. Positions run on from one document to the next. */
export interface DocumentMap {
  name: string | null;
  operations: number;
  /** Of a table: the line on which each operation's row starts. */
  rows?: number[];
  /** Of a table: each property and link, with its first column, from 1. */
  columns?: [string, number][];
  /** Lines that repeat the header, and so hold no operation. */
  repeatedHeaders?: number[];
  /** Rows with a quoted cell that seems to hold further rows. */
  rowsInCells?: number[];
  /** A table or an export. The Gen3 SDK can end a file with a header alone, and a type can have no record. */
  mayBeEmpty?: boolean;
  xml?: XmlPlaces;
}

/** What is asked for, apart from the records. */
export interface TransactionRequest {
  intent: Intent;
  dryRun: boolean;
  /** The dry run that this one commits. */
  commits?: number;
  /** For `clear`. */
  fields?: string[];
  /** Of the route that it came by, which decides how tables are read and replies are shaped. */
  dialect: Dialect;
  bulk: boolean;
  sources: DocumentMap[];
  /** A steward may also write the types that the dictionary keeps from submitters. */
  steward: boolean;
}

export interface RecordReference {
  id: string;
  type: string;
}

export interface RecordFault extends Fault {
  /** The records that must be deleted first, children before their parents. */
  dependents?: RecordReference[];
}

export interface CaseReference {
  id: string;
  submitter_id: string | null;
}

/** What became, or would have become, of one operation. */
export interface RecordOutcome {
  /** Null where none was given. */
  type: string | null;
  /** Null for a record that does not exist and was given no id. */
  id: string | null;
  /** Null where the operation has an error. */
  action: 'create' | 'update' | 'delete' | 'version' | null;
  /** The values of each unique key other than the id. */
  keys: Properties[];
  /** The cases that it descends from, as indexes into the outcome's `cases`. */
  cases: number[];
  faults?: RecordFault[];
}

export interface TransactionOutcome {
  /** In the order of the operations. */
  records: RecordOutcome[];
  cases: CaseReference[];
  /** Errors that are no one record's. */
  errors: string[];
}

/** An entry of the ledger's transaction log. */
export interface TransactionEntry {
  id: number;
  state: TransactionState;
  request: TransactionRequest;
  /** Null while it is pending. */
  outcome: TransactionOutcome | null;
}

/** Intake's request for a new entry in the log. */
export interface TransactionOpening {
  request: TransactionRequest;
  /** The `SubmittedDocument`s, packed, in base64. */
  documents: string;
  actor: { id: string; address?: string; idempotency?: { key: string; fingerprint: string } };
}

/** What a dry run was made from, for its commit to be made from the same. */
export type TransactionSource = Pick<TransactionOpening, 'request' | 'documents'>;
