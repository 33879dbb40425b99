import { Refusal } from '#contracts';
import type { Database, ProjectTransaction } from '#platform';
import { liveRecords, newestCommit } from './commits/commit.entity.js';
import { LedgerEntity } from './dictionaries/dictionary.entity.js';
import { readLife } from './life/project-life.js';

function ledgerLock({ projectId }: ProjectTransaction): string {
  return `ledger ${projectId}`;
}

/** Held by whatever changes a project's records, so that each sees all that came before it. */
export function lockLedger(tx: ProjectTransaction): Promise<void> {
  return tx.lock(ledgerLock(tx));
}

/** Says false at once, without the lock, while a transaction of the project waits in intake's queue. */
export async function lockLedgerUnlessQueued(tx: ProjectTransaction): Promise<boolean> {
  const taken = await tx.run(
    `SELECT pg_advisory_xact_lock(hashtextextended($1, 0))
     WHERE NOT EXISTS (SELECT FROM transactions WHERE project_id = $2 AND state = 'PENDING')`,
    [ledgerLock(tx), tx.projectId],
  );
  return taken > 0;
}

/** For a project that is deleted. Its history stays, but without a dictionary it takes no commit. */
export function closeLedger(database: Database, projectId: number): Promise<void> {
  return database.inProject(projectId, async (tx) => {
    await lockLedger(tx);
    const { release } = await readLife(tx);
    if (release) {
      const message = `The project has been released as ${release.name}, so it cannot be deleted. Suspend it to hide it.`;
      throw new Refusal('invalid', 'project_released', message);
    }
    const records = liveRecords(await newestCommit(tx));
    if (records > 0) {
      const message = `The project still has ${records} records. Delete them first.`;
      throw new Refusal('invalid', 'project_not_empty', message);
    }
    // Only a graph dictionary's schemas are stored, and any other's project may hold staged records.
    const hasStagingArea = await tx.run(
      'SELECT FROM ledgers JOIN dictionaries ON hash = dictionary_hash WHERE project_id = $1 AND schemas IS NULL',
      [projectId],
    );
    if (hasStagingArea) {
      const message =
        'Only a project with a dictionary in the GDC or Gen3 format can be deleted. Suspend this one.';
      throw new Refusal('invalid', 'wrong_dictionary', message);
    }
    await tx.manager.update(LedgerEntity, { projectId }, { dictionaryHash: null });
  });
}
