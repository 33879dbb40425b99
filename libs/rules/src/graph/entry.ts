import type { Properties, RecordFault, RecordReference, TransactionRequest } from '#contracts';
import type { Dictionary, RecordType } from '#dictionary';
import type { Draft } from './draft.js';
import type { GraphReader, LinkedRecord } from './graph-reader.js';

/** A record as a transaction found it and would leave it. It may have errors, and bad values. */
export interface GuardedRecord {
  id?: string;
  type: string;
  before?: Properties;
  after?: Properties;
  faults: RecordFault[];
}

/** Why a record cannot be deleted. A successor takes the place of a submitted file. */
export type KeptBecause = 'submitted' | 'successor';

/** All that a transaction is planned from, apart from its drafts. */
export interface Setting {
  dictionary: Dictionary;
  request: Pick<TransactionRequest, 'intent' | 'fields' | 'steward'>;
  projectId: string;
  /** The project and its program, which records link to. */
  roots: LinkedRecord[];
  reader: GraphReader;
  /** Those of the records that cannot be deleted, by id. */
  kept?(records: RecordReference[]): Promise<Map<string, KeptBecause>>;
  /** Further checks, which are made last. */
  guard?(records: GuardedRecord[]): Promise<void>;
  /** ISO 8601. */
  now: string;
  newId(): string;
}

/** One operation, and what has been worked out about it so far. */
export interface Entry {
  position: number;
  draft: Draft;
  /** Undefined where the draft names no type that it may have. */
  definition?: RecordType;
  /** Texts of the keys that the draft gives. */
  keys: string[];
  faults: RecordFault[];
  id?: string;
  /** The stored record that it names. */
  before?: LinkedRecord;
  /** In place of `before`: the submitted file that it names, and of which it is a new version. */
  predecessor?: LinkedRecord;
  /** The record as the transaction would leave it. */
  after?: Properties;
}
