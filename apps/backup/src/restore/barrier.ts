import type { Transaction } from '#platform';
import { exists } from '../catalog.js';

// Four databases cannot commit as one. So each commits barred, and is unbarred once all have.

const SET_ASIDE = 'migrations_of_unfinished_restore';

/** A service reads its list of migrations before it starts. This makes that fail, and say why. */
export async function bar(tx: Transaction): Promise<void> {
  await tx.run(`
    CREATE TABLE IF NOT EXISTS migrations (id integer);
    ALTER TABLE migrations RENAME TO ${SET_ASIDE};
    CREATE FUNCTION unfinished_restore() RETURNS SETOF ${SET_ASIDE} LANGUAGE plpgsql AS $$
      BEGIN RAISE 'A restore of this site did not finish. Run it again.'; END
    $$;
    CREATE VIEW migrations AS SELECT * FROM unfinished_restore()`);
}

export async function unbar(tx: Transaction): Promise<void> {
  await tx.run(`
    DROP VIEW migrations;
    DROP FUNCTION unfinished_restore;
    ALTER TABLE ${SET_ASIDE} RENAME TO migrations`);
}

export function isBarred(tx: Transaction): Promise<boolean> {
  return exists(tx, SET_ASIDE);
}
