import { Injectable } from '@nestjs/common';
import { topics } from '#contracts';
import type { ChangesetFinished, ChunkOutcome, Finding, LedgerFinding } from '#contracts';
import { Consumers, Database, ObjectStore, Signals, StagingPeer } from '#platform';
import { ChangesetQueue, lockStaging } from './changesets/changeset-queue.js';
import { readFindings, storeFindings } from './submissions/findings.js';

/** Records what the ledger made of chunks and changesets. */
@Injectable()
export class ResultsConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    objects: ObjectStore,
    staging: StagingPeer,
    private readonly queue: ChangesetQueue,
    private readonly signals: Signals,
  ) {
    consumers.on(topics.chunkResults, (outcome) =>
      this.recordChunk(outcome, () => readFindings(objects, outcome)),
    );
    consumers.on(topics.changesetResults, async (result) => {
      const { project, changeset, findings } = result;
      await this.recordChangeset(
        result,
        findings ? await staging.changesetFindings(project, changeset) : [],
      );
    });
    consumers.onDeadLetter(topics.chunkResults, (outcome) =>
      this.recordChunk(outcome, () => [findingsLost(outcome)]),
    );
    consumers.onDeadLetter(topics.changesetResults, (result) => this.recordChangeset(result, []));
  }

  private async recordChunk(
    outcome: ChunkOutcome,
    loadFindings: () => Finding[] | Promise<Finding[]>,
  ): Promise<void> {
    const { project, submission, chunk, attempt, operations, folder, counts } = outcome;
    const { puts = 0, deletes = 0 } = counts ?? {};
    await this.database.inProject(project, async (tx) => {
      // Held against a retry, which makes the failures of earlier attempts void.
      if (!counts) await lockStaging(tx);
      const isFirst = await tx.run(
        `INSERT INTO chunk_results (project_id, submission, chunk, staged)
         SELECT project_id, number, $3, $4 FROM submissions
         WHERE project_id = $1 AND number = $2 AND folder = $5 AND ($6 OR attempt <= $7)
         ON CONFLICT DO NOTHING`,
        [project, submission, chunk, puts + deletes, folder, counts !== null, attempt],
      );
      if (!isFirst) return;
      const findings = counts ? await loadFindings() : [chunkLost(outcome)];
      const errors = findings.filter(({ severity }) => severity === 'error').length;
      await storeFindings(tx, submission, chunk, findings);
      await lockStaging(tx);
      const [updated] = await tx.rows<{ done: boolean }>(
        `UPDATE submissions SET processed = processed + $3, puts = puts + $4, deletes = deletes + $5,
           lost = lost + $6, errors = errors + $7, warnings = warnings + $8
         WHERE project_id = $1 AND number = $2 RETURNING processed = operations AND NOT reading AS done`,
        [
          project,
          submission,
          operations,
          puts,
          deletes,
          counts ? 0 : operations,
          errors,
          findings.length - errors,
        ],
      );
      if (!updated?.done) return;
      await this.queue.advance(tx);
      await this.signals.announce(tx);
    });
  }

  private async recordChangeset(
    result: ChangesetFinished,
    findings: LedgerFinding[],
  ): Promise<void> {
    await this.database.inProject(result.project, async (tx) => {
      await lockStaging(tx);
      await this.queue.finish(tx, result, findings);
    });
  }
}

function chunkLost({ operations }: ChunkOutcome): Finding {
  const message = `${operations} operations could not be processed through a fault on our side, and are not staged. Send the submission again.`;
  return { code: 'processing_failed', severity: 'error', message };
}

function findingsLost({ operations }: ChunkOutcome): Finding {
  const message = `The findings on ${operations} operations were lost through a fault on our side. Send the submission again to see them.`;
  return { code: 'findings_lost', severity: 'error', message };
}
