import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('dictionaries')
export class DictionaryEntity {
  @PrimaryColumn('text') hash!: string;
  @Column('text') name!: string;
  @Column('text') version!: string;
  @Column({ type: 'text', select: false }) content!: string;
  /** Of a graph dictionary: its resolved schemas, as gzipped JSON. */
  @Column({ type: 'bytea', nullable: true, select: false }) schemas!: Buffer | null;
  /** The project that a dataset's dictionary is private to. */
  @Column('integer', { nullable: true }) owner!: number | null;
  @Column('timestamptz') createdAt!: Date;
}

/** Which dictionary a project uses now. */
@Entity('ledgers')
export class LedgerEntity {
  @PrimaryColumn('integer') projectId!: number;
  @Column('text', { nullable: true }) dictionaryHash!: string | null;
}
