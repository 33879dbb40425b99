import { uuidArray } from '#formats';
import type { Pair, Subject } from '#gdc';
import type { ProjectTransaction } from '#platform';

const OF_CASES = `
  SELECT ARRAY(
    SELECT pair FROM fixed_pairs WHERE case_id = wanted.id AND project_id = $1 ORDER BY strategy, tumor_id
  ) AS pairs
  FROM unnest($2::uuid[]) WITH ORDINALITY AS wanted (id, place) ORDER BY place`;

const FIX = `
  INSERT INTO fixed_pairs (project_id, case_id, strategy, tumor_id, pair)
  SELECT $1, (pair -> 'case' ->> 'id')::uuid, pair ->> 'strategy', (pair -> 'tumor' ->> 'id')::uuid, pair
  FROM json_array_elements($2) AS pair`;

export async function addFixedPairs(tx: ProjectTransaction, cases: Subject[]): Promise<void> {
  const rows = await tx.rows<{ pairs: Pair[] }>(OF_CASES, [
    tx.projectId,
    uuidArray(cases, ({ id }) => id),
  ]);
  for (const [index, { pairs }] of rows.entries()) cases[index]!.fixedPairs = pairs;
}

/** An unpaired tumour is not analysed, so it stays free for a normal that comes later. */
export async function fixPairs(
  tx: ProjectTransaction,
  pairs: Pair[],
  commit: number,
): Promise<void> {
  const fixed = pairs
    .filter((pair) => pair.provisional && pair.rule !== 'unpaired')
    .map((pair) => ({ ...pair, provisional: false, commit }));
  if (fixed.length > 0) await tx.run(FIX, [tx.projectId, JSON.stringify(fixed)]);
}
