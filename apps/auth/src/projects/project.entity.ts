import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('programs')
export class ProgramEntity {
  @PrimaryColumn('text') name!: string;
}

@Entity('projects')
export class ProjectEntity {
  @PrimaryColumn('integer', { name: 'project_id' }) id!: number;
  @Column('text') program!: string;
  @Column('text') code!: string;
  @Column('text') name!: string;
  @Column('boolean') suspended!: boolean;
  @Column('timestamptz') createdAt!: Date;
}
