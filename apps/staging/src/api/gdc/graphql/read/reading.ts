import { EVERY_PROJECT, PROJECT_SETTING } from '#platform';
import type { Transaction } from '#platform';
import type { Budget } from '../limits.js';
import type { Scope } from './scope.js';
import type { Statement } from './statement.js';

const QUERY_CANCELED = '57014';
// The last timeout also holds for the statements that audit the query and end its transaction.
const LEAST_TIMEOUT_MS = 1000;

// Every look-up is a lateral subquery that one index fits. These leave the planner no other way.
const BEFORE_STATEMENT = `
  SELECT set_config('${PROJECT_SETTING}', $1, true), set_config('statement_timeout', $2, true),
    set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true),
    set_config('max_parallel_workers_per_gather', '0', true)`;

/** One query's way to the database: one snapshot, and one budget. */
export class Reading {
  /** The projects of which the reply holds records or transactions. */
  readonly shown = new Set<number>();

  constructor(
    private readonly tx: Transaction,
    readonly scope: Scope,
    readonly budget: Budget,
  ) {}

  /** A statement that reads one project is confined to it by row-level security as well. */
  async run<Row extends object>(statement: Statement, body: string): Promise<Row[]> {
    const [only, another] = statement.projects;
    const confinement = another ? EVERY_PROJECT : String(only?.project.id ?? '');
    try {
      const timeout = Math.max(this.budget.millisecondsLeft(), LEAST_TIMEOUT_MS);
      await this.tx.run(BEFORE_STATEMENT, [confinement, String(timeout)]);
      return await this.tx.rows<Row>(statement.complete(body), statement.values);
    } catch (error) {
      throw (error as { code?: string }).code === QUERY_CANCELED ? this.budget.outOfTime() : error;
    }
  }

  /** Rows that exceed the budget never leave Postgres. `size` is the SQL for the bytes of one. */
  async fetch<Row extends object>(
    statement: Statement,
    body: string,
    size: string,
  ): Promise<Row[]> {
    const { rows, bytes } = this.budget;
    const most = statement.value(rows.left, 'bigint');
    const found = await this.run<Row & { all_rows: string; all_bytes: string | null }>(
      statement,
      `SELECT * FROM (
         SELECT *, row_number() OVER () AS row_number, count(*) OVER () AS all_rows, sum(${size}) OVER () AS all_bytes
         FROM (SELECT * FROM (${body}) AS found LIMIT ${most} + 1) AS found
       ) AS measured
       WHERE row_number = 1 OR all_rows <= ${most} AND all_bytes <= ${statement.value(bytes.left, 'bigint')}`,
    );
    rows.spend(Number(found[0]?.all_rows ?? 0));
    bytes.spend(Number(found[0]?.all_bytes ?? 0));
    return found;
  }
}

/** Sorts rows into a list for each of the objects that they were found for. Places start at 1. */
export function byPlace<Row extends { place: number }, Item>(
  places: number,
  rows: Row[],
  toItem: (row: Row) => Item,
): Item[][] {
  const lists = Array.from({ length: places }, (): Item[] => []);
  for (const row of rows) lists[row.place - 1]!.push(toItem(row));
  return lists;
}
