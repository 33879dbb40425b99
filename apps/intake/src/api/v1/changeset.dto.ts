import { ApiProperty } from '@nestjs/swagger';
import { COMMIT_MODES } from '#contracts';
import type { CommitMode } from '#contracts';
import { ChoiceField, FlagField } from '#platform';
import { CHANGESET_ACTIONS, CHANGESET_STATUSES } from '../../changesets/changeset.entity.js';
import type { ChangesetEntity, ChangesetStatus } from '../../changesets/changeset.entity.js';

export class CommitInput {
  @ChoiceField(COMMIT_MODES, {
    description: '`replace` also deletes every live record that is not staged.',
  })
  mode!: CommitMode;

  @FlagField({
    optional: true,
    description: 'Let a replace with no staged record delete all live data.',
  })
  allow_empty: boolean = false;
}

export class FailureView {
  @ApiProperty() code!: string;
  @ApiProperty() message!: string;
}

export class ChangesetView {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ enum: CHANGESET_ACTIONS }) action!: string;
  @ApiProperty({ enum: CHANGESET_STATUSES }) status!: ChangesetStatus;
  @ApiProperty({
    type: Number,
    nullable: true,
    description: 'The number of the commit that it became.',
  })
  commit!: number | null;
  @ApiProperty({ type: FailureView, nullable: true }) failure!: FailureView | null;
  @ApiProperty() requested_by!: string;
  @ApiProperty({ format: 'date-time' }) requested_at!: string;
  @ApiProperty({ type: String, format: 'date-time', nullable: true }) finished_at!: string | null;
}

export function changesetView(changeset: ChangesetEntity): ChangesetView {
  const { id, action, status, failure } = changeset;
  return {
    id,
    action,
    status,
    commit: changeset.commitNumber,
    failure,
    requested_by: changeset.requestedBy,
    requested_at: changeset.requestedAt.toISOString(),
    finished_at: changeset.finishedAt?.toISOString() ?? null,
  };
}

export function changesetPath({ projectId, id }: ChangesetEntity): string {
  return `/api/v1/projects/${projectId}/changesets/${id}`;
}
