import { Column, Entity, JoinColumn, ManyToOne, PrimaryColumn } from 'typeorm';
import type { Properties } from '#contracts';

@Entity('programs')
export class ProgramEntity {
  @PrimaryColumn('text') name!: string;
  @Column('jsonb') properties!: Properties;
}

@Entity('projects')
export class ProjectEntity {
  @PrimaryColumn('integer', { name: 'project_id' }) id!: number;
  @Column('text') program!: string;
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('boolean') suspended!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('jsonb') properties!: Properties;
  @ManyToOne(() => ProgramEntity) @JoinColumn({ name: 'program' }) parent!: ProgramEntity;
}
