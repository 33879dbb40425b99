import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { OPS, SEVERITIES } from '#contracts';
import type { Op, Properties, Severity } from '#contracts';
import { ChoiceField, FlagField, PageQuery } from '#platform';
import { SUBMISSION_STATES, isChecked, passedCount } from '../../submissions/submission.entity.js';
import type { SubmissionEntity, SubmissionState } from '../../submissions/submission.entity.js';

const PROCESSING_STATES = ['running', 'done', 'failed'] as const;

class OperationInput {
  @ApiPropertyOptional({ enum: OPS, default: 'put' }) op?: Op;
  @ApiProperty() type!: string;
  @ApiProperty({ type: Object, description: 'A delete needs only the key.' })
  properties!: Properties;
}

/** Only describes the body: `readOperations` checks it, at a fraction of the cost per record. */
export class SubmissionInput {
  @ApiProperty({ type: [OperationInput] }) operations!: OperationInput[];
}

export class SubmitQuery {
  @FlagField({ optional: true, description: 'Check the records and stage nothing.' })
  dry_run: boolean = false;
}

export class SubmissionsQuery extends PageQuery {
  @ChoiceField(SUBMISSION_STATES, { optional: true }) state?: SubmissionState;
}

export class FindingsQuery extends PageQuery {
  @ChoiceField(SEVERITIES, { optional: true }) severity?: Severity;
}

export class StagedOperationView extends OperationInput {
  @ApiProperty({ format: 'uuid', description: "The record's id." }) id!: string;
  @ApiProperty() position!: number;
}

export class FindingView {
  @ApiProperty() id!: number;
  @ApiProperty() code!: string;
  @ApiProperty({ enum: SEVERITIES }) severity!: Severity;
  @ApiProperty() message!: string;
  @ApiPropertyOptional({ enum: OPS }) op?: Op;
  @ApiPropertyOptional() type?: string;
  @ApiPropertyOptional({
    description:
      'Index in the array that the operation came in, from 0. In an upload, go by `row`.',
  })
  position?: number;
  @ApiPropertyOptional({ description: 'Of an upload: its name, or a path within its archive.' })
  file?: string;
  @ApiPropertyOptional() sheet?: string;
  @ApiPropertyOptional({ description: 'From 1, as a spreadsheet shows it.' }) row?: number;
  @ApiPropertyOptional({ description: 'From 1.' }) column?: number;
  @ApiPropertyOptional() heading?: string;
  @ApiPropertyOptional({ type: Object, description: "The record's key, as sent." })
  identifiers?: Record<string, string>;
  @ApiPropertyOptional() field?: string;
  @ApiPropertyOptional() value?: string;
  @ApiPropertyOptional() suggestion?: string;
}

export class SubmissionView {
  @ApiProperty({ description: 'Its place in the project. Native routes name it by this.' })
  number!: number;
  @ApiProperty({ description: 'Its id in the Directory API.' }) directory_id!: number;
  @ApiProperty({ enum: SUBMISSION_STATES }) state!: SubmissionState;
  @ApiProperty({
    enum: PROCESSING_STATES,
    description: '`failed` is a fault of ours, not of the data.',
  })
  processing!: (typeof PROCESSING_STATES)[number];
  @ApiProperty() dry_run!: boolean;
  @ApiProperty({ description: 'Of an upload, it grows while the file is read.' })
  operations!: number;
  @ApiProperty() processed!: number;
  @ApiProperty() passed!: number;
  @ApiProperty() failed!: number;
  @ApiProperty() errors!: number;
  @ApiProperty() warnings!: number;
  @ApiProperty({ type: String, nullable: true }) changeset!: string | null;
  @ApiProperty({ type: String, nullable: true }) commit_failure!: string | null;
  @ApiProperty() submitted_by!: string;
  @ApiProperty({ format: 'date-time' }) received_at!: string;
}

export function submissionView(submission: SubmissionEntity): SubmissionView {
  const { number, state, operations, processed, errors, warnings } = submission;
  const outcome = submission.lost > 0 ? 'failed' : 'done';
  return {
    number,
    directory_id: submission.id,
    state,
    processing: isChecked(submission) ? outcome : 'running',
    dry_run: submission.dryRun,
    operations,
    processed,
    passed: passedCount(submission),
    failed: processed - passedCount(submission),
    errors,
    warnings,
    changeset: submission.changesetId,
    commit_failure: submission.commitFailure,
    submitted_by: submission.submittedBy,
    received_at: submission.receivedAt.toISOString(),
  };
}
