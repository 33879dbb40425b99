import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ChangesetFinished, ChunkCounts } from '#contracts';

/** The one outcome of a chunk. The row outlives the chunk's objects, to absorb late messages. */
@Entity('staged_chunks')
export class StagedChunkEntity {
  @PrimaryColumn('integer') projectId!: number;
  @PrimaryColumn('integer') submission!: number;
  @PrimaryColumn('integer') chunk!: number;
  @Column('text') folder!: string;
  /** Null when it could not be processed. */
  @Column('jsonb', { nullable: true }) counts!: ChunkCounts | null;
  @Column('integer') attempt!: number;
  @Column('boolean') closed!: boolean;
}

/** How many of its operations passed. */
export function rowCount({ counts }: StagedChunkEntity): number {
  return counts ? counts.puts + counts.deletes : 0;
}

export type ChangesetOutcome = Pick<ChangesetFinished, 'failure' | 'commit' | 'findings'>;

/** The one outcome of a changeset. */
@Entity('changesets')
export class ChangesetEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('integer') projectId!: number;
  @Column('jsonb') outcome!: ChangesetOutcome;
  /** What the checks across records found, as gzipped JSON. */
  @Column({ type: 'bytea', nullable: true, select: false }) findings!: Buffer | null;
}
