import { Refusal } from '#contracts';
import type { Database, ProjectTransaction } from '#platform';
import { liveRecords, newestCommit } from './commits/commit.entity.js';
import { LedgerEntity } from './dictionaries/dictionary.entity.js';

/** Held by whatever changes a project's records, so that each sees all that came before it. */
export function lockLedger(tx: ProjectTransaction): Promise<void> {
  return tx.lock(`ledger ${tx.projectId}`);
}

/** For a project that is deleted. Its history stays, but without a dictionary it takes no commit. */
export function closeLedger(database: Database, projectId: number): Promise<void> {
  return database.inProject(projectId, async (tx) => {
    await lockLedger(tx);
    const records = liveRecords(await newestCommit(tx));
    if (records > 0) {
      const message = `The project still has ${records} records. Delete them first.`;
      throw new Refusal('invalid', 'project_not_empty', message);
    }
    await tx.manager.update(LedgerEntity, { projectId }, { dictionaryHash: null });
  });
}
