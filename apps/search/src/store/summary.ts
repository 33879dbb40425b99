import type { DuckDBConnection } from '@duckdb/node-api';
import type { Dictionary } from '#dictionary';
import type { Piece } from './piece.js';

/** One step of a project in the store. */
export interface Step {
  /** Its temporary tables last as long as the step. */
  connection: DuckDBConnection;
  project: number;
  dictionary: Dictionary;
  /** The changes are all of the project's records. */
  afresh: boolean;
  /** The step before had another dictionary. */
  redefined: boolean;
}

/** What is kept beside a project's live records, and changes in the same transaction. */
export interface Summary {
  note(piece: Piece): Promise<void>;
  /** Does the slow work, while no other project waits, and returns what is left for the transaction. */
  finish(): Promise<string[]>;
}

export type Summariser = (step: Step) => Promise<Summary>;
