import { Injectable, Logger } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { notFound } from '#contracts';
import { Actions, AuthPeer, Database, Lifetime, describeError } from '#platform';
import type { Actor } from '#platform';
import { projectOf } from '../store/copies.js';
import { Replica } from '../store/replica.js';

interface Requests {
  project: number;
  asked: number;
  /** By some replica. */
  done: number;
}

/** Has every replica copy projects from the ledger again, one at a time, while it serves. */
@Injectable()
export class Rebuilder implements OnApplicationBootstrap {
  private readonly logger = new Logger(Rebuilder.name);
  /** How many of each project's requests this replica has met. */
  private met?: Map<number, number>;

  constructor(
    private readonly database: Database,
    private readonly replica: Replica,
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
        () =>
          tx.run(
            `UPDATE search_positions SET rebuilds_asked = rebuilds_asked + 1
             WHERE project_id > 0 AND ($1::integer IS NULL OR project_id = $1)`,
            [project?.id ?? null],
          ),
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
      projects: await this.database.readNumber(
        'SELECT count(*) FROM search_positions WHERE project_id > 0',
      ),
      rebuilding: (await this.waiting()).length,
    };
  }

  private async waiting(): Promise<Requests[]> {
    const all = await this.database.acrossProjects((tx) =>
      tx.rows<Requests>(
        `SELECT project_id AS project, rebuilds_asked AS asked, rebuilds_done AS done
         FROM search_positions WHERE rebuilds_asked > 0 ORDER BY project_id`,
      ),
    );
    // A replica starts empty, so what was finished before it started does not concern it.
    const met = (this.met ??= new Map(all.map(({ project, done }) => [project, done])));
    return all.filter(({ project, asked, done }) => done < asked || met.get(project) !== asked);
  }

  private async rebuildWaiting(): Promise<void> {
    for (const requests of await this.waiting()) {
      if (this.lifetime.stopping.aborted) return;
      await this.rebuild(requests).catch((error) =>
        this.logger.warn(`Project ${requests.project} must wait: ${describeError(error)}`),
      );
    }
  }

  private async rebuild({ project, asked }: Requests): Promise<void> {
    await this.replica.copyAgain(projectOf(project));
    this.met!.set(project, asked);
    await this.database.inProject(project, (tx) =>
      tx.run(
        'UPDATE search_positions SET rebuilds_done = $2 WHERE project_id = $1 AND rebuilds_done < $2',
        [project, asked],
      ),
    );
  }
}
