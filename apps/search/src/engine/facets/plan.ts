import type { OfRow } from '../model.js';
import type { NamedPath } from '../paths.js';
import type { Facet } from '../query.js';

/** How one facet is counted. Many plans share a statement, and so a scan. */
export interface Plan {
  path: NamedPath;
  /** The value or list that it reads from a row at the end of its path. */
  column: OfRow;
  /** Where the column is a term, and a count for each is all that it needs: how many there are. */
  terms?: number;
  /** Its tallies need only the number of rows for each value, and never read `k`. */
  onlyCounts?: boolean;
  /** Queries that each give the columns `key` and `n`. */
  tallies(values: Values): string[];
  /** Takes the rows of each tally that has any. */
  finish(tallies: (Tally[] | undefined)[]): Omit<Facet, 'missing'>;
}

export interface Values {
  /** A subquery with a row for each value `v` of the selected row `k`. */
  from: string;
  /** The aggregate that counts selected rows. */
  count: string;
}

export interface Tally {
  key: string;
  n: number;
}

export const MAX_BUCKETS = 10_000;

/** Counts the selected rows for each value of an expression. */
export function tallySql({ from, count }: Values, key: string, where = 'true'): string {
  return `SELECT ${key} AS key, ${count} AS n FROM ${from} WHERE ${where} GROUP BY 1`;
}
