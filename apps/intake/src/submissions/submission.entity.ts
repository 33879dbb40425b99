import { Column, Entity, PrimaryGeneratedColumn, VirtualColumn } from 'typeorm';
import type { LoadMode } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { ChangesetAction } from '../changesets/changeset.entity.js';

export const SUBMISSION_STATES = ['open', 'committed', 'rejected', 'expired'] as const;
export type SubmissionState = (typeof SUBMISSION_STATES)[number];

/** In the object store, it holds a folder for each project, and those one for each submission. */
export const SUBMISSIONS_FOLDER = 'submissions';

export type AtomicKind = 'graph' | 'dataset';

@Entity('submissions')
export class SubmissionEntity {
  /** Unique on the instance. The Directory API names submissions by it. */
  @PrimaryGeneratedColumn() id!: number;
  @Column('integer') projectId!: number;
  /** The order of receipt within the project. */
  @Column('integer') number!: number;
  @Column('text') state!: SubmissionState;
  @Column('boolean') dryRun!: boolean;
  /** Null while it is in the project's staging area. */
  @Column('uuid', { nullable: true }) changesetId!: string | null;
  /** What its changeset is still to do. */
  @VirtualColumn('text', {
    query: (row) =>
      `SELECT action FROM changesets WHERE id = ${row}.changeset_id AND status = 'pending'`,
  })
  pendingAction?: ChangesetAction | null;
  /** Why the last commit that covered it failed. */
  @Column('text', { nullable: true }) commitFailure!: string | null;
  @Column('text') folder!: string;
  @Column('integer') chunkSize!: number;
  /** Of an upload, whose chunks differ in size. */
  @Column('integer', { array: true, nullable: true }) chunkSizes!: number[] | null;
  /** Empty until a file set's dictionary is compiled. */
  @Column('text') dictionaryHash!: string;
  /** Set where its records hang together, so that one error keeps all of them from a commit. */
  @Column('text', { nullable: true }) atomic!: AtomicKind | null;
  /** Of a file set, which is a changeset of its own. */
  @Column('text', { nullable: true }) load!: LoadMode | null;
  @Column('boolean') steward!: boolean;
  /** Its file is still being read, so more operations may come. */
  @Column('boolean') reading!: boolean;
  /** Its file could not be read as a whole, so what was read of it must not be committed. */
  @Column('boolean') unreadable!: boolean;
  @Column('integer') operations!: number;
  @Column('integer') processed!: number;
  @Column('integer') puts!: number;
  @Column('integer') deletes!: number;
  /** Operations that failed through a fault of ours, not of the data. */
  @Column('integer') lost!: number;
  /** How often an admin has had those checked again. */
  @Column('integer') attempt!: number;
  @Column('integer') errors!: number;
  @Column('integer') warnings!: number;
  @Column('text') submittedBy!: string;
  @Column('timestamptz') receivedAt!: Date;
  /** When its chunks were last sent to be checked. */
  @Column('timestamptz') sentAt!: Date;
  @Column('timestamptz') stateChangedAt!: Date;
  @Column('text', { nullable: true }) trace!: string | null;
}

export function atomicKind({ graph, dataset }: Dictionary): AtomicKind | null {
  if (graph) return 'graph';
  return dataset ? 'dataset' : null;
}

export function isProcessed({ processed, operations, reading }: SubmissionEntity): boolean {
  return processed === operations && !reading;
}

/** All its findings are in. The ledger has the last word on a file set, and on a dry run of linked records. */
export function isChecked(submission: SubmissionEntity): boolean {
  const { atomic, unreadable, pendingAction } = submission;
  const awaitsLedger =
    atomic && !unreadable && (pendingAction === 'dry_run' || pendingAction === 'load');
  return isProcessed(submission) && !awaitsLedger;
}

export function passedCount({ puts, deletes }: SubmissionEntity): number {
  return puts + deletes;
}
