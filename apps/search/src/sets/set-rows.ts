import type { Filter } from '#filters';
import type { Transaction } from '#platform';
import { SET_ID } from './saved-set.js';
import type { Draft, SavedSet, Viewer } from './saved-set.js';

// Every statement on `sets`. Each names an owner or a viewer, as the table has no tenant policy.

const iso = (column: string): string =>
  `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
const SAVED = `json_strip_nulls(json_build_object(
  'owner', owner, 'id', id, 'kind', kind, 'name', name, 'type', type, 'dialect', dialect,
  'projects', projects, 'sharedWith', shared_with, 'locked', locked, 'temporary', temporary,
  'createdAt', ${iso('created_at')}, 'updatedAt', ${iso('updated_at')})) AS saved, filter`;
const VISIBLE = `(owner = $1 OR shared_with = ANY ($2) OR ($2 IS NULL AND shared_with IS NOT NULL))`;

async function savedSets(tx: Transaction, sql: string, values: unknown[]): Promise<SavedSet[]> {
  const rows = await tx.rows<{ saved: SavedSet; filter: string | null }>(sql, values);
  return rows.map(({ saved, filter }) =>
    filter ? { ...saved, filter: JSON.parse(filter) as Filter } : saved,
  );
}

export async function findSet(
  tx: Transaction,
  viewer: Viewer,
  id: string,
): Promise<SavedSet | undefined> {
  if (!SET_ID.test(id)) return undefined;
  const sql = `SELECT ${SAVED} FROM sets WHERE ${VISIBLE} AND id = $3 ORDER BY owner <> $1 LIMIT 1`;
  return (await savedSets(tx, sql, [viewer.id, viewer.projects, id]))[0];
}

export async function storedMembers(tx: Transaction, { owner, id }: Draft): Promise<string[]> {
  const sql = 'SELECT to_json(members) AS members FROM sets WHERE owner = $1 AND id = $2';
  return (await tx.rows<{ members: string[] }>(sql, [owner, id]))[0]?.members ?? [];
}
