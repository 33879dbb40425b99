import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { CommitMode, NumberRange } from '#contracts';
import type { ProjectTransaction } from '#platform';

@Entity('commits')
export class CommitEntity {
  @PrimaryColumn('integer') projectId!: number;
  @PrimaryColumn('integer') number!: number;
  @Column('uuid') changesetId!: string;
  @Column('text') mode!: CommitMode;
  @Column('jsonb') submissions!: NumberRange[];
  @Column('text') dictionaryHash!: string;
  @Column('integer') created!: number;
  @Column('integer') updated!: number;
  @Column('integer') deleted!: number;
  @Column('integer') unchanged!: number;
  /** Live records by type after this commit, so that no read has to count them. */
  @Column('jsonb') totals!: Record<string, number>;
  @Column('bigint', { transformer: { from: Number, to: (value: unknown) => value } })
  changesSoFar!: number;
  @Column('text') committedBy!: string;
  @Column('timestamptz') committedAt!: Date;
}

export function liveRecords(commit: Pick<CommitEntity, 'totals'> | null): number {
  return Object.values(commit?.totals ?? {}).reduce((sum, count) => sum + count, 0);
}

export function newestCommit({
  manager,
  projectId,
}: ProjectTransaction): Promise<CommitEntity | null> {
  return manager.findOne(CommitEntity, { where: { projectId }, order: { number: 'DESC' } });
}
