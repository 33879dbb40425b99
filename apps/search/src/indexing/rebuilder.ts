import { Injectable, Logger } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { notFound } from '#contracts';
import { Actions, AuthPeer, Database, Lifetime, StagingPeer, describeError } from '#platform';
import type { Actor, ProjectTransaction, Transaction } from '#platform';
import { IndexWriter, indexLock } from './index-writer.js';
import { IndexedProjectEntity } from './indexed-project.entity.js';

const WAITING = 'FROM indexed_projects WHERE rebuilds_done < rebuilds_asked';

/** Null asks for every project. */
export function askForRebuild(tx: Transaction, projects: number[] | null): Promise<number> {
  return tx.run(
    `UPDATE indexed_projects SET rebuilds_asked = rebuilds_asked + 1
     WHERE $1::integer[] IS NULL OR project_id = ANY ($1)`,
    [projects],
  );
}

/** Builds the index again from the ledger, a project at a time. A request outlives a restart. */
@Injectable()
export class Rebuilder implements OnApplicationBootstrap {
  private readonly logger = new Logger(Rebuilder.name);

  constructor(
    private readonly database: Database,
    private readonly writer: IndexWriter,
    private readonly staging: StagingPeer,
    private readonly auth: AuthPeer,
    private readonly actions: Actions,
    private readonly lifetime: Lifetime,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(2, 'Rebuilding the index', () => this.rebuildWaiting());
  }

  async ask(actor: Actor, reference: string | undefined): Promise<void> {
    const project = reference ? await this.auth.project(reference, 'fresh') : undefined;
    if (reference && !project) throw notFound(`project ${JSON.stringify(reference)}`);
    await this.database.acrossProjects((tx) =>
      this.actions.perform(
        tx,
        actor,
        () => askForRebuild(tx, project ? [project.id] : null),
        (projects) => ({
          action: 'index.rebuild_requested',
          project: project?.id,
          details: { projects },
        }),
      ),
    );
  }

  async progress(): Promise<{ projects: number; rebuilding: number }> {
    return {
      projects: await this.database.readNumber('SELECT count(*) FROM indexed_projects'),
      rebuilding: await this.database.readNumber(`SELECT count(*) ${WAITING}`),
    };
  }

  private async rebuildWaiting(): Promise<void> {
    const waiting = await this.database.acrossProjects((tx) =>
      tx.rows<{ id: number }>(`SELECT project_id AS id ${WAITING} ORDER BY changes`),
    );
    for (const { id } of waiting) {
      if (this.lifetime.stopping.aborted) return;
      await this.database
        .inProject(id, (tx) => this.rebuild(tx))
        .catch((error) => this.logger.warn(`Project ${id} must wait: ${describeError(error)}`));
    }
  }

  private async rebuild(tx: ProjectTransaction): Promise<void> {
    const { manager, projectId } = tx;
    // Another replica has this one, and the next is free.
    if (!(await tx.tryLock(`rebuild ${projectId}`))) return;
    await tx.lock(indexLock(tx));
    const indexed = await manager.findOneBy(IndexedProjectEntity, { projectId });
    if (!indexed || indexed.rebuildsDone >= indexed.rebuildsAsked) return;
    const [head] = await this.staging.heads(projectId);
    await this.writer.rebuild(tx, await this.auth.project(String(projectId), 'fresh'), head);
    const rebuildsDone = indexed.rebuildsAsked;
    await manager.update(IndexedProjectEntity, { projectId }, { rebuildsDone });
  }
}
