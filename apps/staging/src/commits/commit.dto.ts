import { ApiProperty } from '@nestjs/swagger';
import { COMMIT_MODES, fromRanges } from '#contracts';
import type { CommitMade, CommitMode } from '#contracts';
import type { CommitEntity } from './commit.entity.js';

export class CommitView {
  @ApiProperty() number!: number;
  @ApiProperty({ enum: COMMIT_MODES }) mode!: CommitMode;
  @ApiProperty() created!: number;
  @ApiProperty() updated!: number;
  @ApiProperty() deleted!: number;
  @ApiProperty({ description: 'Submitted, but equal to the live record.' }) unchanged!: number;
  @ApiProperty({ type: Object, description: 'Live records by type after this commit.' })
  totals!: Record<string, number>;
  @ApiProperty({ type: [Number] }) submissions!: number[];
  @ApiProperty({ format: 'uuid' }) changeset!: string;
  @ApiProperty() dictionary_hash!: string;
  @ApiProperty() committed_by!: string;
  @ApiProperty({ format: 'date-time' }) committed_at!: string;
}

/** An entry of the feed, the same on Kafka and over HTTP. */
export function commitMessage(commit: CommitEntity): CommitMade & { committed_at: string } {
  const { projectId: project, number, created, updated, deleted, committedAt } = commit;
  return { project, number, created, updated, deleted, committed_at: committedAt.toISOString() };
}

export function commitView(commit: CommitEntity): CommitView {
  const { number, mode, created, updated, deleted, unchanged, totals } = commit;
  return {
    number,
    mode,
    created,
    updated,
    deleted,
    unchanged,
    totals,
    submissions: fromRanges(commit.submissions),
    changeset: commit.changesetId,
    dictionary_hash: commit.dictionaryHash,
    committed_by: commit.committedBy,
    committed_at: commit.committedAt.toISOString(),
  };
}
