import type { DuckDBAppender, DuckDBConnection } from '@duckdb/node-api';
import { factOf } from '#biobank';
import type { DonorFacts, Fact } from '#biobank';
import type { RecordChange } from '#contracts';
import type { Step } from '../store/summary.js';

const ROWS_PER_READ = 20_000;
const MOST_KINDS_IN_MEMORY = 50_000;

type Moved = [donor: bigint, fact: string, day: number, before: number, after: number];

export type DonorChange = [before: DonorFacts, after: DonorFacts];

/** What a step does to the facts of the donors that it touches. The work is in proportion to those. */
export class FactChanges {
  /** Facts repeat but for their day, so each kind is written once and then goes by number. */
  private readonly numbers = new Map<string, number>();
  private kindCount = 0;

  private constructor(
    private readonly step: Step,
    private readonly changes: DuckDBAppender,
    private readonly kinds: DuckDBAppender,
  ) {}

  static async begin(step: Step): Promise<FactChanges> {
    const { connection } = step;
    await connection.run(`
      CREATE TEMPORARY TABLE fact_changes (donor VARCHAR, number INTEGER, day INTEGER, records INTEGER);
      CREATE TEMPORARY TABLE new_kinds (number INTEGER, fact VARCHAR)`);
    return new FactChanges(
      step,
      await connection.createAppender('fact_changes', 'main', 'temp'),
      await connection.createAppender('new_kinds', 'main', 'temp'),
    );
  }

  note(records: RecordChange[]): void {
    const { changes } = this;
    for (const { change, type, properties } of records) {
      const found = factOf(type, properties);
      if (!found) continue;
      changes.appendVarchar(found.donor);
      changes.appendInteger(this.numberOf(found.fact.values));
      changes.appendInteger(found.fact.day);
      changes.appendInteger(change === 'added' ? 1 : -1);
      changes.endRow();
    }
  }

  /** Every fact of each touched donor, in batches of whole donors. */
  async *donors(): AsyncGenerator<DonorChange[]> {
    const { connection, project, afresh } = this.step;
    for (const appender of [this.changes, this.kinds]) appender.closeSync();
    await connection.run(`
      CREATE TEMPORARY TABLE moved AS
      WITH given AS (
        SELECT md5_number_lower(donor) AS donor, kind, day, 0 AS before, records AS after
        FROM fact_changes JOIN (SELECT number, md5_number_lower(fact) AS kind FROM new_kinds) USING (number)),
      held AS (
        SELECT donor, kind, day, records, records FROM donor_facts
        WHERE project = ${project} AND ${afresh ? 'false' : 'donor IN (SELECT donor FROM given)'})
      SELECT donor, kind, day, sum(before)::INTEGER AS before, sum(after)::INTEGER AS after
      FROM (FROM given UNION ALL FROM held) GROUP BY ALL ORDER BY donor;
      DROP TABLE fact_changes;
      CREATE TEMPORARY TABLE moved_kinds AS
      SELECT md5_number_lower(fact) AS kind, fact FROM new_kinds
      UNION SELECT kind, fact FROM fact_kinds WHERE project = ${project} AND kind IN (SELECT kind FROM moved)`);
    yield* byDonor(movedRows(connection));
  }

  statements(): string[] {
    const { project } = this.step;
    const own = `project = ${project}`;
    return [
      `MERGE INTO donor_facts AS held USING (FROM moved WHERE before NOT IN (0, after)) AS moved
       ON held.${own} AND (held.donor, held.kind, held.day) = (moved.donor, moved.kind, moved.day)
       WHEN MATCHED AND after = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET records = after`,
      `INSERT INTO donor_facts SELECT ${project}, donor, kind, day, after FROM moved WHERE before = 0 AND after > 0`,
      `INSERT INTO fact_kinds SELECT ${project}, kind, fact FROM moved_kinds
       ANTI JOIN (SELECT kind FROM fact_kinds WHERE ${own}) USING (kind)`,
      `DELETE FROM fact_kinds WHERE ${own} AND kind IN (
         SELECT kind FROM (FROM moved WHERE after = 0) ANTI JOIN (FROM donor_facts WHERE ${own}) USING (kind))`,
    ];
  }

  private numberOf(values: Fact['values']): number {
    const text = JSON.stringify(values);
    let number = this.numbers.get(text);
    if (number !== undefined) return number;
    if (this.numbers.size >= MOST_KINDS_IN_MEMORY) this.numbers.clear();
    this.numbers.set(text, (number = this.kindCount++));
    this.kinds.appendInteger(number);
    this.kinds.appendVarchar(text);
    this.kinds.endRow();
    return number;
  }
}

/** A page at a time and not a stream, which would end when the connection wrote anything. */
async function* movedRows(connection: DuckDBConnection): AsyncGenerator<Moved[]> {
  for (let start = 0; ; start += ROWS_PER_READ) {
    const page = await connection.runAndReadAll(`
      SELECT donor, fact, day, before, after
      FROM (FROM moved WHERE rowid >= ${start} AND rowid < ${start + ROWS_PER_READ}) JOIN moved_kinds USING (kind)
      ORDER BY donor`);
    yield page.getRows() as Moved[];
    if (page.currentRowCount < ROWS_PER_READ) return;
  }
}

async function* byDonor(pages: AsyncIterable<Moved[]>): AsyncGenerator<DonorChange[]> {
  const parsed = new Map<string, Fact['values']>();
  let open: { donor: bigint; change: DonorChange } | undefined;
  for await (const page of pages) {
    const whole: DonorChange[] = [];
    if (parsed.size >= MOST_KINDS_IN_MEMORY) parsed.clear();
    for (const [donor, text, day, before, after] of page) {
      if (open?.donor !== donor) {
        if (open) whole.push(open.change);
        open = { donor, change: [[], []] };
      }
      let values = parsed.get(text);
      if (!values) parsed.set(text, (values = JSON.parse(text) as Fact['values']));
      const fact = { values, day };
      if (before > 0) open.change[0].push([fact, before]);
      if (after > 0) open.change[1].push([fact, after]);
    }
    yield whole;
  }
  if (open) yield [open.change];
}
