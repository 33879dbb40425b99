import { Injectable } from '@nestjs/common';
import type { Deed } from '#contracts';
import type { Actor } from '../access/actor.js';
import { Idempotency } from '../database/idempotency.js';
import type { Transaction } from '../database/transaction.js';
import { AuditTrail } from './audit-trail.js';

/** The way for a request to change anything: once for each Idempotency-Key, and audited. */
@Injectable()
export class Actions {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly audit: AuditTrail,
  ) {}

  perform<Result>(
    tx: Transaction,
    actor: Pick<Actor, 'id' | 'address' | 'idempotency'>,
    work: () => Promise<Result>,
    describe: (result: Result) => Deed,
  ): Promise<Result> {
    return this.idempotency.once(tx, actor, async () => {
      const result = await work();
      await this.audit.record(tx, actor, describe(result));
      return result;
    });
  }
}
