import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The one outcome of a chunk. The row outlives the chunk's objects, to absorb late messages. */
@Entity('staged_chunks')
export class StagedChunkEntity {
  @PrimaryColumn('integer') projectId!: number;
  @PrimaryColumn('integer') submission!: number;
  @PrimaryColumn('integer') chunk!: number;
  @Column('text') folder!: string;
  /** How many of its operations passed. */
  @Column('integer') lines!: number;
  @Column('boolean') closed!: boolean;
}

/** The one outcome of a changeset. */
@Entity('changesets')
export class ChangesetEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('integer') projectId!: number;
  @Column('boolean') succeeded!: boolean;
}
