import type { Filter } from '#filters';
import type { Transaction } from '#platform';
import { referencesOf } from './references.js';
import { SET_ID, nameKey } from './saved-set.js';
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

/** The newest first. */
export async function listSets(
  tx: Transaction,
  viewer: Viewer,
  kinds: SavedSet['kind'][],
  { offset, limit }: { offset: number; limit: number | null },
): Promise<{ total: number; items: SavedSet[] }> {
  const from = `FROM sets WHERE ${VISIBLE} AND kind = ANY ($3)`;
  const values = [viewer.id, viewer.projects, kinds];
  const [counted] = await tx.rows<{ total: number }>(
    `SELECT count(*)::int AS total ${from}`,
    values,
  );
  const sql = `SELECT ${SAVED} ${from} ORDER BY created_at DESC, id OFFSET $4 LIMIT $5`;
  return { total: counted!.total, items: await savedSets(tx, sql, [...values, offset, limit]) };
}

export interface Holding {
  id: string;
  kind: SavedSet['kind'];
  name: string | null;
  name_key: string | null;
  uses: string[];
  temporary: boolean;
  stale: boolean;
}

/** An outline of all that a client owns, the longest unchanged first. */
export function holdingsOf(tx: Transaction, owner: string): Promise<Holding[]> {
  return tx.rows(
    `SELECT id, kind, name, name_key, uses, temporary, updated_at < now() - interval '1 day' AS stale
     FROM sets WHERE owner = $1 ORDER BY updated_at`,
    [owner],
  );
}

/** Creates or replaces. */
export async function putSet(tx: Transaction, draft: Draft, members: string[]): Promise<SavedSet> {
  const { owner, id, kind, name, type, dialect, projects, filter, locked, temporary } = draft;
  const row = {
    ...{ owner, id, kind, name, type, dialect, projects, members, locked, temporary },
    name_key: kind === 'set' ? null : nameKey(name!),
    filter: JSON.stringify(filter),
    uses: kind === 'dynamic' ? referencesOf(filter) : [],
    shared_with: draft.sharedWith,
  };
  const columns = Object.keys(row);
  const [saved] = await savedSets(
    tx,
    `INSERT INTO sets (${columns.join()}) VALUES (${columns.map((_, at) => `$${at + 1}`).join()})
     ON CONFLICT (owner, id) DO UPDATE
     SET ${columns.map((column) => `${column} = excluded.${column}`).join()}, updated_at = clock_timestamp()
     RETURNING ${SAVED}`,
    Object.values(row),
  );
  return saved!;
}

export async function deleteSets(tx: Transaction, owner: string, ids: string[]): Promise<void> {
  await tx.run('DELETE FROM sets WHERE owner = $1 AND id = ANY ($2)', [owner, ids]);
}

export async function unshare(tx: Transaction, { owner, id }: Draft): Promise<void> {
  await tx.run(
    'UPDATE sets SET shared_with = NULL, updated_at = clock_timestamp() WHERE owner = $1 AND id = $2',
    [owner, id],
  );
}
