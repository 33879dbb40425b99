import type { Code, Property } from '#dictionary';

// What the engine queries: entities with fields, joined by relations. Each is told as SQL for DuckDB,
// so a front door can offer shapes of its own and still have one engine answer.

/** `date` and `date_time` are ISO 8601 text, and `json` is the text of any JSON value. */
export type Kind = 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'date_time' | 'json';

/** Makes an expression about the row that has this alias. */
export type OfRow = (row: string) => string;

export interface Field {
  kind: Kind;
  /** Its SQL gives a list, which is null or not empty. */
  many: boolean;
  /** VARCHAR, BIGINT, DOUBLE or BOOLEAN. Null for no value. */
  sql: OfRow;
  /** The same as an index into `texts`, which is many times faster to filter and to count. */
  terms?: { sql: OfRow; texts: readonly string[] };
  /** Otherwise text matches in any letter case. */
  caseSensitive?: boolean;
  /** What the dictionary says of it, and the codes of its list. */
  property?: Property;
  codes?: Code[];
}

export interface Entity {
  name: string;
  /**
   * A subquery in brackets, confined to what the caller may read. Its column `key` is a UBIGINT
   * that tells its rows apart, and says nothing of them.
   */
  rows: string;
  /** `id` is always there. It is text, and with `key` it breaks every tie in an order. */
  fields: ReadonlyMap<string, Field>;
  /** A function, since relations lead in circles. */
  relations(): ReadonlyMap<string, Relation>;
}

/** Rows are related where `near` equals `far`, or else where `pairs` holds the two. */
export interface Relation {
  to: Entity;
  /** Whether a row can have several. */
  many: boolean;
  near: OfRow;
  far: OfRow;
  /** A subquery in brackets with the columns `near` and `far`, and no pair twice. */
  pairs?: string;
}

export type Row = Record<string, unknown>;

/** One moment of the index. Integers come as numbers, or as bigint beyond 2^53, and lists as arrays. */
export interface Connection {
  rows<Found = Row>(sql: string): Promise<Found[]>;
  /** No other statement may run until it has ended. */
  stream<Found = Row>(sql: string): AsyncIterable<Found[]>;
}
