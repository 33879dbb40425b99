import type { DuckDBConnection } from '@duckdb/node-api';
import type { DonorFacts, Fact } from '#biobank';
import type { Step } from '../store/summary.js';

const ROWS_PER_READ = 50_000;
const ROWS_PER_TURN = 5000;
const MOST_KINDS_IN_MEMORY = 100_000;

type Moved = [donor: bigint, kind: number, day: number, before: number, after: number];

export type DonorChange = [before: DonorFacts, after: DonorFacts];

/** Every fact of each donor that the gathered facts touch, in batches of whole donors. */
export async function* touchedDonors(step: Step): AsyncGenerator<DonorChange[]> {
  const { connection, project, afresh } = step;
  const held = `SELECT donor, kind, day, records, records FROM donor_facts
    WHERE project = ${project} AND ${afresh ? 'false' : 'donor IN (SELECT donor FROM given)'}`;
  await connection.run(`
    CREATE TEMPORARY TABLE new_kinds AS SELECT DISTINCT kind, fact FROM fact_changes;
    CREATE TEMPORARY TABLE moved AS
    WITH given AS (SELECT kind, unnest(changes, recursive := true) FROM fact_changes)
    SELECT donor, kind, day, sum(before)::INTEGER AS before, sum(after)::INTEGER AS after
    FROM (SELECT donor, kind, day, 0 AS before, records AS after FROM given UNION ALL ${held})
    GROUP BY ALL ORDER BY donor;
    DROP TABLE fact_changes;
    CREATE TEMPORARY TABLE moved_kinds AS FROM new_kinds
    UNION SELECT kind, fact FROM fact_kinds WHERE project = ${project} AND kind IN (SELECT kind FROM moved)`);

  const kinds = new Map<number, Fact['values']>();
  let open: { donor: bigint; change: DonorChange } | undefined;
  for await (const page of movedRows(connection)) {
    await learnKinds(connection, kinds, page);
    let whole: DonorChange[] = [];
    for (const [index, [donor, kind, day, before, after]] of page.entries()) {
      if (open?.donor !== donor) {
        if (open) whole.push(open.change);
        open = { donor, change: [[], []] };
      }
      const fact = { values: kinds.get(kind)!, day };
      if (before > 0) open.change[0].push([fact, before]);
      if (after > 0) open.change[1].push([fact, after]);
      if (index % ROWS_PER_TURN !== 0 && index < page.length - 1) continue;
      yield whole;
      whole = [];
    }
  }
  if (open) yield [open.change];
}

/** What keeps the facts, once `touchedDonors` has ended. */
export function factStatements({ project }: Step): string[] {
  const own = `project = ${project}`;
  return [
    `MERGE INTO donor_facts AS held USING (FROM moved WHERE before NOT IN (0, after)) AS moved
     ON held.${own} AND held.donor = moved.donor AND held.kind = moved.kind AND held.day = moved.day
     WHEN MATCHED AND after = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET records = after`,
    `INSERT INTO donor_facts SELECT ${project}, donor, kind, day, after FROM moved WHERE before = 0 AND after > 0`,
    `INSERT INTO fact_kinds SELECT ${project}, kind, fact FROM new_kinds
     ANTI JOIN (SELECT kind FROM fact_kinds WHERE ${own}) USING (kind)`,
    `DELETE FROM fact_kinds WHERE ${own} AND kind IN (
       SELECT kind FROM (FROM moved WHERE after = 0) ANTI JOIN (FROM donor_facts WHERE ${own}) USING (kind))`,
  ];
}

/** A page at a time and not a stream, which would end when the connection wrote anything. */
async function* movedRows(connection: DuckDBConnection): AsyncGenerator<Moved[]> {
  for (let start = 0; ; start += ROWS_PER_READ) {
    const page = await connection.runAndReadAll(`
      SELECT donor, moved_kinds.rowid::INTEGER, day, before, after
      FROM (FROM moved WHERE rowid >= ${start} AND rowid < ${start + ROWS_PER_READ}) JOIN moved_kinds USING (kind)
      ORDER BY donor`);
    yield page.getRows() as Moved[];
    if (page.currentRowCount < ROWS_PER_READ) return;
  }
}

async function learnKinds(
  connection: DuckDBConnection,
  kinds: Map<number, Fact['values']>,
  page: Moved[],
): Promise<void> {
  if (kinds.size >= MOST_KINDS_IN_MEMORY) kinds.clear();
  const unknown = new Set<number>();
  for (const [, kind] of page) if (!kinds.has(kind)) unknown.add(kind);
  if (unknown.size === 0) return;
  const found = await connection.runAndReadAll(
    `SELECT rowid::INTEGER, fact FROM moved_kinds
     WHERE rowid IN (SELECT unnest(string_split('${[...unknown].join()}', ','))::BIGINT)`,
  );
  for (const [kind, fact] of found.getRows() as [number, string][])
    kinds.set(kind, JSON.parse(fact) as Fact['values']);
}
