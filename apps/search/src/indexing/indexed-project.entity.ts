import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('indexed_projects')
export class IndexedProjectEntity {
  @PrimaryColumn('integer') projectId!: number;
  /** The `project_id` of the API. */
  @Column('text') reference!: string;
  @Column('text') name!: string;
  @Column('boolean') suspended!: boolean;
  /** The index reflects this commit and all before it. */
  @Column('integer') commit!: number;
  /** The ledger's count of changes at that commit. */
  @Column('double precision') changes!: number;
}
