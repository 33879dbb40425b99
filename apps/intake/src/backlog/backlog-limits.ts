import { Injectable } from '@nestjs/common';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { TooMany } from '#contracts';
import { Database, Metrics, SMALL_BODY_BYTES } from '#platform';
import type { Tenant, Transaction } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { reasonToWait } from './admission.js';
import type { Backlog } from './admission.js';

const RETRY_AFTER_SECONDS = 5;

@Injectable()
export class BacklogLimits {
  private readonly countRefusals: (amount: number) => void;

  constructor(
    private readonly settings: IntakeSettings,
    metrics: Metrics,
  ) {
    this.countRefusals = metrics.counter(
      'accession_backlog_refusals_total',
      'Submissions that were answered 429 for the backlog.',
    );
  }

  /** Returns the project's backlog. A project's own transaction sees no other's. */
  async requireRoom(tx: Transaction, projectId: number): Promise<number> {
    const [backlog] = await tx.rows<Backlog>(
      `SELECT coalesce(sum(operations - processed) FILTER (WHERE project_id = $1), 0)::float8 AS own,
         coalesce(sum(operations - processed), 0)::float8 AS total,
         count(DISTINCT project_id)::integer AS projects
       FROM submissions WHERE processed < operations`,
      [projectId],
    );
    const reason = reasonToWait(backlog!, this.settings);
    if (!reason) return backlog!.own;
    this.countRefusals(1);
    const advice = `Send this again in ${RETRY_AFTER_SECONDS} seconds.`;
    throw new TooMany('backlog_full', `${reason} ${advice}`, RETRY_AFTER_SECONDS);
  }
}

/** On every route that submits. It refuses before the body is read, so a refusal costs little. */
@Injectable()
export class BacklogGuard implements CanActivate {
  constructor(
    private readonly database: Database,
    private readonly limits: BacklogLimits,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const { project } = context.switchToHttp().getRequest<Tenant>();
    await this.database.acrossProjects((tx) => this.limits.requireRoom(tx, project.id));
    return true;
  }
}

/** A small transaction most often joins no backlog. Where it does, the project's own limit holds. */
@Injectable()
export class LargeBodyBacklogGuard extends BacklogGuard {
  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const { headers } = context.switchToHttp().getRequest<FastifyRequest>();
    return Number(headers['content-length']) <= SMALL_BODY_BYTES || super.canActivate(context);
  }
}
