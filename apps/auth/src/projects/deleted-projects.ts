import type { Transaction } from '#platform';

/** Moves the project out of sight. Its grants go with it. */
export async function buryProject(tx: Transaction, id: number): Promise<void> {
  await tx.run('DELETE FROM grants WHERE project_id = $1', [id]);
  await tx.run(
    `WITH gone AS (DELETE FROM projects WHERE project_id = $1 RETURNING *)
     INSERT INTO deleted_projects (project_id, program, code, name, properties, created_at, deleted_at)
     SELECT project_id, program, code, name, properties, created_at, clock_timestamp() FROM gone`,
    [id],
  );
}

/** Other services keep a deleted project's history under its id, so no id is used twice. */
export async function nextProjectId(tx: Transaction): Promise<number> {
  const [next] = await tx.rows<{ id: number }>(
    `SELECT 1 + greatest(0, (SELECT max(project_id) FROM projects),
       (SELECT max(project_id) FROM deleted_projects)) AS id`,
  );
  return next!.id;
}

export async function wasDeleted(tx: Transaction, id: number): Promise<boolean> {
  return (await tx.run('SELECT FROM deleted_projects WHERE project_id = $1', [id])) > 0;
}

/** Infinity if no project with this `project_id` was ever deleted. */
export async function secondsSinceDeletion(tx: Transaction, projectId: string): Promise<number> {
  const [last] = await tx.rows<{ seconds: number | null }>(
    `SELECT extract(epoch FROM clock_timestamp() - max(deleted_at))::float8 AS seconds
     FROM deleted_projects WHERE lower(program || '-' || code) = lower($1)`,
    [projectId],
  );
  return Math.max(0, last?.seconds ?? Infinity);
}
