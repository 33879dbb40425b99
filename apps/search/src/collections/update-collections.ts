import { BIOBANK, CellTally, applyFactChanges, factOf } from '#biobank';
import type { DonorFacts } from '#biobank';
import type { RecordChange } from '#contracts';
import type { Dictionary } from '#dictionary';
import { CopyRowWriter } from '#formats';
import type { ProjectTransaction } from '#platform';
import { derivedId } from '#rules';
import { storeCells } from './store-cells.js';

const DONORS_PER_BATCH = 500;
const MOST_CELLS_IN_MEMORY = 100_000;

interface DonorRow {
  donor: string;
  before: string | null;
  changes: string;
}

export function hasCollections({ model }: Dictionary): boolean {
  return model === BIOBANK;
}

/**
 * Moves the counts by what the changes do to each donor that they touch. The work is in
 * proportion to those donors, whatever the size of the project.
 */
export async function updateCollections(
  tx: ProjectTransaction,
  dictionary: Dictionary,
  changes: AsyncIterable<RecordChange[]>,
  stopping: AbortSignal,
): Promise<void> {
  await tx.run(`
    SET LOCAL work_mem = '64MB';
    CREATE TEMPORARY TABLE fact_changes (donor uuid, records integer, fact text COLLATE "C") ON COMMIT DROP`);
  await tx.copyIn('fact_changes', factRows(tx.projectId, changes));
  await tx.run(
    `DECLARE touched NO SCROLL CURSOR FOR
     SELECT donor, '[' || string_agg('[' || fact || ',' || records || ']', ',') || ']' AS changes,
       (SELECT facts FROM donors WHERE project_id = $1 AND donor = net.donor) AS before
     FROM (SELECT donor, fact, sum(records) AS records FROM fact_changes GROUP BY donor, fact) AS net
     GROUP BY donor ORDER BY donor`,
    [tx.projectId],
  );

  let tally = new CellTally();
  for (let more = true; more;) {
    stopping.throwIfAborted();
    const rows = await tx.rows<DonorRow>(`FETCH ${DONORS_PER_BATCH} FROM touched`);
    await storeDonors(
      tx,
      rows.map((row) => [row.donor, countDonor(row, tally)]),
    );
    more = rows.length === DONORS_PER_BATCH;
    if (more && tally.size < MOST_CELLS_IN_MEMORY) continue;
    await storeCells(tx, dictionary, tally.changes());
    tally = new CellTally();
  }
}

async function* factRows(
  projectId: number,
  batches: AsyncIterable<RecordChange[]>,
): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) {
    const rows = new CopyRowWriter(batch.length * 200);
    for (const { change, type, properties } of batch) {
      const found = factOf(type, properties);
      if (!found) continue;
      rows
        .row(3)
        .uuid(derivedId(projectId, 'donor', found.donor))
        .integer(change === 'added' ? 1 : -1)
        .text(JSON.stringify(found.fact));
    }
    yield rows.finish();
  }
}

/** Returns the donor's facts after the changes. */
function countDonor(row: DonorRow, tally: CellTally): DonorFacts {
  const before = JSON.parse(row.before ?? '[]') as DonorFacts;
  const after = applyFactChanges(before, JSON.parse(row.changes) as DonorFacts);
  tally.replaceDonor(before, after);
  return after;
}

async function storeDonors(
  tx: ProjectTransaction,
  donors: [donor: string, facts: DonorFacts][],
): Promise<void> {
  const kept = donors.filter(([, facts]) => facts.length > 0);
  const gone = donors.filter(([, facts]) => facts.length === 0).map(([donor]) => donor);
  await tx.run(
    `INSERT INTO donors (project_id, donor, facts)
     SELECT $1, * FROM unnest($2::uuid[], string_to_array($3, E'\\n'))
     ON CONFLICT (project_id, donor) DO UPDATE SET facts = excluded.facts`,
    [
      tx.projectId,
      kept.map(([donor]) => donor),
      kept.map(([, facts]) => JSON.stringify(facts)).join('\n'),
    ],
  );
  if (gone.length > 0)
    await tx.run('DELETE FROM donors WHERE project_id = $1 AND donor = ANY ($2)', [
      tx.projectId,
      gone,
    ]);
}
