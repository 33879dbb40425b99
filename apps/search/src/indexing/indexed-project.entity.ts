import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ProjectTransaction, Transaction } from '#platform';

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
  /** A rebuild is due while more were asked for than are done. */
  @Column('integer') rebuildsAsked!: number;
  @Column('integer') rebuildsDone!: number;
}

export type Position = Pick<IndexedProjectEntity, 'commit' | 'changes' | 'dictionaryHash'>;

export const NOTHING_INDEXED: Position = { commit: 0, changes: 0, dictionaryHash: '' };

export async function position({ manager, projectId }: ProjectTransaction): Promise<Position> {
  return (await manager.findOneBy(IndexedProjectEntity, { projectId })) ?? NOTHING_INDEXED;
}

export async function positions({
  manager,
}: Transaction): Promise<Map<number, IndexedProjectEntity>> {
  return new Map((await manager.find(IndexedProjectEntity)).map((each) => [each.projectId, each]));
}
