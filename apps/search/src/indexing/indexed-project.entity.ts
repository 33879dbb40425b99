import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ProjectTransaction } from '#platform';

@Entity('indexed_projects')
export class IndexedProjectEntity {
  @PrimaryColumn('integer') projectId!: number;
  /** The `project_id` of the API. */
  @Column('text') reference!: string;
  @Column('text') name!: string;
  @Column('boolean') suspended!: boolean;
  /** The index reflects this commit and all before it. */
  @Column('integer') commit!: number;
  @Column('text') dictionaryHash!: string;
  /** The ledger's count of changes at that commit. */
  @Column('double precision') changes!: number;
}

export type Position = Pick<IndexedProjectEntity, 'commit' | 'changes' | 'dictionaryHash'>;

export async function position({ manager, projectId }: ProjectTransaction): Promise<Position> {
  return (
    (await manager.findOneBy(IndexedProjectEntity, { projectId })) ?? {
      commit: 0,
      changes: 0,
      dictionaryHash: '',
    }
  );
}
