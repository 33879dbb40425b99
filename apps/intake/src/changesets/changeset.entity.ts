import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ChangesetRequested } from '#contracts';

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
  @Column('text') action!: ChangesetRequested['action'];
  @Column('boolean') allowEmpty!: boolean;
  @Column('text') status!: ChangesetStatus;
  @Column('boolean') dispatched!: boolean;
  @Column('jsonb', { nullable: true }) failure!: Failure | null;
  @Column('integer', { nullable: true }) commitNumber!: number | null;
  @Column('integer', { nullable: true }) liveRecords!: number | null;
  @Column('text') requestedBy!: string;
  @Column('timestamptz') requestedAt!: Date;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}
