import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ReadOptions, TableMap } from '#contracts';
import type { ProjectTransaction } from '#platform';
import type { Failure } from '../changesets/changeset.entity.js';

/** In the object store, it holds a folder for each project, and those one for each upload. */
export const UPLOADS_FOLDER = 'uploads';

/** A replica that has not renewed its hold on an upload for this long is taken to have died. */
export const HOLD_SECONDS = 30;
export const HELD_ANEW = `now() + interval '${HOLD_SECONDS} seconds'`;

/** A file, from its first byte until it has been read into a submission. */
@Entity('uploads')
export class UploadEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column({ type: 'integer', insert: false, update: false }) serial!: number;
  @Column('integer') projectId!: number;
  @Column('text') name!: string;
  @Column('text') status!: 'receiving' | 'reading' | 'ended';
  @Column('text') folder!: string;
  @Column('float8') bytes!: number;
  @Column('float8') shareRead!: number;
  @Column('simple-json') options!: ReadOptions;
  /** The submission that it takes the place of, once it has been read. */
  @Column('integer', { nullable: true }) replaces!: number | null;
  /** Null until all of the file has come. */
  @Column('integer', { nullable: true }) submission!: number | null;
  /** The tables without their columns, which can be thousands. */
  @Column('simple-json') outline!: Omit<TableMap, 'columns'>[];
  @Column({ type: 'simple-json', select: false }) tables!: TableMap[];
  @Column('simple-json', { nullable: true }) failure!: Failure | null;
  /** Counts the times that it was taken up. Only the last to take it may write. */
  @Column('integer') attempt!: number;
  /** The attempts since one last got further. */
  @Column('integer') tries!: number;
  @Column('timestamptz') heldUntil!: Date;
  @Column('timestamptz') receivedAt!: Date;
}

/** Null for a submission that came as JSON. */
export function uploadWithTables(
  { manager, projectId }: ProjectTransaction,
  submission: number,
): Promise<UploadEntity | null> {
  return manager
    .createQueryBuilder(UploadEntity, 'upload')
    .addSelect('upload.tables')
    .where({ projectId, submission })
    .getOne();
}
