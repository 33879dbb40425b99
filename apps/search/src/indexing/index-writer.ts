import { Injectable } from '@nestjs/common';
import type { LedgerHead, Project } from '#contracts';
import { Lifetime, Signals, StagingPeer } from '#platform';
import type { ProjectTransaction } from '#platform';
import { relabelCollections, removeCollections } from '../collections/store-collections.js';
import { hasCollections, updateCollections } from '../collections/update-collections.js';
import { NOTHING_INDEXED } from './indexed-project.entity.js';
import type { Position } from './indexed-project.entity.js';

export function indexLock({ projectId }: ProjectTransaction): string {
  return `index ${projectId}`;
}

/**
 * Writes a project's index in the caller's transaction, which holds `indexLock`.
 * So readers see the index as it was until all of it is there.
 */
@Injectable()
export class IndexWriter {
  constructor(
    private readonly staging: StagingPeer,
    private readonly signals: Signals,
    private readonly lifetime: Lifetime,
  ) {}

  async advance(
    tx: ProjectTransaction,
    project: Project,
    from: Position,
    head: LedgerHead,
  ): Promise<void> {
    const dictionary = await this.staging.dictionary(head.dictionary);
    if (hasCollections(dictionary)) {
      const { stopping } = this.lifetime;
      if (from.dictionaryHash !== head.dictionary) await relabelCollections(tx, dictionary);
      const changes = this.staging.changes(project.id, from.commit, head.commit, stopping);
      await updateCollections(tx, dictionary, changes, stopping);
    }
    await tx.run(
      `INSERT INTO indexed_projects (project_id, reference, name, suspended, commit, changes, dictionary_hash)
       VALUES ($1, $2, $3, $4, $5, $6, $7)
       ON CONFLICT (project_id) DO UPDATE SET commit = $5, changes = $6, dictionary_hash = $7`,
      [
        project.id,
        project.project_id,
        project.name,
        project.suspended,
        head.commit,
        head.changes,
        head.dictionary,
      ],
    );
    await this.signals.announce(tx);
  }

  /** Without a project or a commit in the ledger, which a restore can cause, nothing is left. */
  async rebuild(tx: ProjectTransaction, project?: Project, head?: LedgerHead): Promise<void> {
    await removeCollections(tx);
    if (project && head) await this.advance(tx, project, NOTHING_INDEXED, head);
    else await tx.run('DELETE FROM indexed_projects WHERE project_id = $1', [tx.projectId]);
  }
}
