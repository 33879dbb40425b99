import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Deed, Program, Project } from '#contracts';
import { AuditTrail, AuthPeer, Database, Semaphore } from '#platform';
import type { Actor, Transaction } from '#platform';
import { DictionaryStore } from '../../../dictionaries/dictionary-store.js';
import { StagingSettings } from '../../../staging-settings.js';
import { Budget } from './limits.js';
import { planQuery } from './query/plan-query.js';
import { namedProjects } from './query/read-request.js';
import type { QueryRequest } from './query/read-request.js';
import { runPlan } from './query/run-plan.js';
import { Reading } from './read/reading.js';
import { Scope, namedAmong, readLedgers } from './read/scope.js';
import type { Ledger } from './read/scope.js';
import { Schemas } from './schema/schemas.js';

interface Readable {
  projects: Project[];
  programs: Program[];
}

@Injectable()
export class GraphqlService {
  // Queries wait here, so slow ones leave connections for writes, and one client room for others.
  private readonly running: Semaphore;
  private readonly clientShares: LRUCache<string, Semaphore>;

  constructor(
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly audit: AuditTrail,
    private readonly dictionaries: DictionaryStore,
    private readonly schemas: Schemas,
    private readonly settings: StagingSettings,
  ) {
    this.running = new Semaphore(settings.graphqlConcurrency);
    this.clientShares = new LRUCache({
      max: 10_000,
      memoMethod: () => new Semaphore(Math.ceil(settings.graphqlConcurrency / 2)),
    });
  }

  /** The reply's `data`. */
  answer(actor: Actor, request: QueryRequest): Promise<object> {
    const work = async (): Promise<object> => {
      const readable = await this.readableBy(actor);
      return this.database.snapshotAcrossProjects((tx) => this.run(tx, actor, readable, request));
    };
    return this.clientShares.memo(actor.id).run(() => this.running.run(work));
  }

  /** As it stands now, so that a new grant or project shows at once. */
  private async readableBy({ id }: Actor): Promise<Readable> {
    const { admin = false, grants = [] } = (await this.auth.client(id, 'fresh')) ?? {};
    if (!admin) {
      const projects = grants.map(({ project }) => project).filter((each) => !each.suspended);
      return { projects, programs: [] };
    }
    const [projects, programs] = await Promise.all([this.auth.projects(), this.auth.programs()]);
    return { projects, programs };
  }

  private async run(
    tx: Transaction,
    actor: Actor,
    { projects, programs }: Readable,
    request: QueryRequest,
  ): Promise<object> {
    const ledgers = await readLedgers(tx, projects);
    const hashesOf = (some: Ledger[]): string[] => some.map((each) => each.dictionaryHash);
    const { schema, dictionaries } = await this.schemas.of(
      tx,
      ledgers.length > 0 ? hashesOf(ledgers) : [(await this.dictionaries.instanceDefault()).hash],
      hashesOf(namedAmong(ledgers, namedProjects(request))),
    );
    const plan = planQuery(schema, request, this.settings);

    const readable = ledgers.map((ledger) => ({
      ...ledger,
      dictionary: dictionaries.get(ledger.dictionaryHash)!,
    }));
    const scope = new Scope(readable, programs, dictionaries);
    const reading = new Reading(tx, scope, new Budget(this.settings));
    const data = await runPlan(plan, reading);
    const details = { route: actor.route };
    const reads = [...reading.shown].map((project): Deed => ({
      action: 'records.read',
      project,
      details,
    }));
    await this.audit.record(tx, actor, ...reads);
    return data;
  }
}
