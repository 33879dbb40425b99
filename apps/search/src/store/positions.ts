import type { ProjectTransaction, Transaction } from '#platform';

// Only one replica is told of a commit. The others learn of it from the position that they share.

/** For each copy, the newest position that some replica has. Left out, `copies` is all. */
export async function sharedPositions(
  tx: Transaction,
  copies?: number[],
): Promise<Map<number, number>> {
  const rows = await tx.rows<{ id: number; commit: number }>(
    `SELECT project_id AS id, commit FROM search_positions
     WHERE $1::integer[] IS NULL OR project_id = ANY ($1)`,
    [copies ?? null],
  );
  return new Map(rows.map(({ id, commit }) => [id, commit]));
}

export async function releasedProjects(tx: Transaction): Promise<number[]> {
  const rows = await tx.rows<{ id: number }>(
    'SELECT -project_id AS id FROM search_positions WHERE project_id < 0 AND commit > 0',
  );
  return rows.map(({ id }) => id);
}

export async function sharedPosition(tx: ProjectTransaction): Promise<number> {
  return (await sharedPositions(tx, [tx.projectId])).get(tx.projectId) ?? 0;
}

/** Returns where the position was before. It never goes back. */
export async function advancePosition(tx: ProjectTransaction, commit: number): Promise<number> {
  await tx.lock(`position ${tx.projectId}`);
  const before = await sharedPosition(tx);
  if (before < commit)
    await tx.run(
      `INSERT INTO search_positions (project_id, commit) VALUES ($1, $2)
       ON CONFLICT (project_id) DO UPDATE SET commit = $2`,
      [tx.projectId, commit],
    );
  return before;
}
