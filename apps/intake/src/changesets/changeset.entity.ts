import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COMMIT_MODES } from '#contracts';
import type { CommitMode } from '#contracts';

export const DISCARDS = ['reject', 'expire', 'dry_run', 'withdraw'] as const;
export type Discard = (typeof DISCARDS)[number];

/** A `transaction` or a file set's `load` is one submission, which the ledger commits whole or not at all. */
export const CHANGESET_ACTIONS = [...COMMIT_MODES, ...DISCARDS, 'transaction', 'load'] as const;
export type ChangesetAction = (typeof CHANGESET_ACTIONS)[number];

export function isCommit(action: ChangesetAction): action is CommitMode {
  return COMMIT_MODES.some((mode) => mode === action);
}

export const CHANGESET_STATUSES = ['pending', 'committed', 'discarded', 'failed'] as const;
export type ChangesetStatus = (typeof CHANGESET_STATUSES)[number];

export interface Failure {
  code: string;
  message: string;
}

/** The submissions that were in the staging area when a commit or a reject was asked for. */
@Entity('changesets')
export class ChangesetEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('integer') projectId!: number;
  /** Its place in the project's queue. */
  @Column('integer') number!: number;
  @Column('text') action!: ChangesetAction;
  /** Of a transaction: its id in the ledger's log. */
  @Column('integer', { nullable: true }) transactionId?: number | null;
  @Column('boolean') allowEmpty!: boolean;
  @Column('text') status!: ChangesetStatus;
  /** When the ledger was last asked. Null while it waits for its turn. */
  @Column('timestamptz', { nullable: true }) sentAt!: Date | null;
  @Column('jsonb', { nullable: true }) failure!: Failure | null;
  @Column('integer', { nullable: true }) commitNumber!: number | null;
  @Column('integer', { nullable: true }) liveRecords!: number | null;
  @Column('text') requestedBy!: string;
  @Column('timestamptz') requestedAt!: Date;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  /** The trace of the request, which goes on when the changeset's turn comes. */
  @Column('text', { nullable: true }) trace!: string | null;
}
