import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { StoredFinding } from '../../submissions/findings.js';
import { SUBMISSION_STATES, passedCount } from '../../submissions/submission.entity.js';
import type { SubmissionEntity } from '../../submissions/submission.entity.js';
import { camelCase, pascalCase, pathOf, sectionOf } from './sections.js';

export class SubmissionSummary {
  @ApiProperty() id!: number;
  @ApiProperty() biobankId!: number;
  @ApiProperty({ format: 'date-time' }) submissionTimestamp!: string;
  @ApiProperty() totalRecords!: number;
  @ApiProperty() recordsProcessed!: number;
  @ApiProperty({ format: 'date-time' }) statusChangeTimestamp!: string;
  @ApiProperty() recordsPassed!: number;
  @ApiProperty() recordsFailed!: number;
  @ApiProperty({ enum: SUBMISSION_STATES.map(pascalCase) }) status!: string;
  @ApiProperty() errorCount!: number;
  @ApiProperty() errorUri!: string;
  @ApiPropertyOptional({ description: 'Left out when 0.' }) warningCount?: number;
  @ApiPropertyOptional({ description: 'Where to read the warnings.' }) warningUri?: string;
  @ApiPropertyOptional({ description: 'Why the last commit left it Open.' }) commitFailure?: string;
}

export class SubmissionError {
  @ApiProperty() id!: number;
  @ApiProperty() message!: string;
  @ApiProperty({ type: Object }) recordIdentifiers!: Record<string, string | number>;
  @ApiProperty() code!: string;
  @ApiPropertyOptional() field?: string;
  @ApiPropertyOptional({ description: 'Index in its array of the payload, from 0.' })
  position?: number;
  @ApiPropertyOptional({ example: 'Samples[3]' }) path?: string;
  @ApiPropertyOptional() value?: string;
  @ApiPropertyOptional() suggestion?: string;
}

export class OffsetPage {
  @ApiProperty() offset!: number;
  @ApiProperty() count!: number;
  @ApiProperty() total!: number;
  @ApiPropertyOptional() next?: string;
  @ApiPropertyOptional() previous?: string;
}

export class SubmissionPage extends OffsetPage {
  @ApiProperty({ type: [SubmissionSummary] }) submissions!: SubmissionSummary[];
}

export class ErrorPage extends OffsetPage {
  @ApiProperty({ type: [SubmissionError] }) errors!: SubmissionError[];
}

type Progress = Pick<
  SubmissionSummary,
  | 'id'
  | 'biobankId'
  | 'submissionTimestamp'
  | 'totalRecords'
  | 'recordsProcessed'
  | 'statusChangeTimestamp'
>;

function progressOf(submission: SubmissionEntity): Progress {
  return {
    id: submission.id,
    biobankId: submission.projectId,
    submissionTimestamp: submission.receivedAt.toISOString(),
    totalRecords: submission.operations,
    recordsProcessed: submission.processed,
    statusChangeTimestamp: submission.stateChangedAt.toISOString(),
  };
}

export function summaryView(submission: SubmissionEntity): SubmissionSummary {
  const { id, projectId, number, warnings } = submission;
  return {
    ...progressOf(submission),
    recordsPassed: passedCount(submission),
    recordsFailed: submission.processed - passedCount(submission),
    status: pascalCase(submission.state),
    errorCount: submission.errors,
    errorUri: `/status/${id}/error/`,
    ...(warnings > 0 && {
      warningCount: warnings,
      warningUri: `/api/v1/projects/${projectId}/submissions/${number}/findings?severity=warning`,
    }),
    commitFailure: submission.commitFailure ?? undefined,
  };
}

/** The shape in which a refused commit lists what it would have to wait for. */
export function unfinishedView(submission: SubmissionEntity): object {
  return { ...progressOf(submission), statusId: 1, status: { id: 1, value: 'Open', sortOrder: 1 } };
}

export function errorView(finding: StoredFinding, organisationId: number): SubmissionError {
  const { id, code, field, position, value, suggestion, identifiers = {} } = finding;
  const section = sectionOf(finding.type);
  const named = Object.entries(identifiers).map(
    ([name, text]) => [pascalCase(name), text] as const,
  );
  return {
    id,
    message: errorMessage(finding),
    recordIdentifiers: { OrganisationId: organisationId, ...Object.fromEntries(named) },
    code,
    field: field && camelCase(field),
    position,
    path: section && position !== undefined ? pathOf(section, position) : undefined,
    value,
    suggestion,
  };
}

/** Clients of the original match on the operation, the type and the `name: value` pairs. */
function errorMessage({ op, type, field, message, identifiers = {} }: StoredFinding): string {
  if (!op || !type) return message;
  const pairs = ['barcode', 'individual_reference_id']
    .filter((name) => name in identifiers)
    .map((name) => `${camelCase(name)}: ${identifiers[name]}`);
  const cause = field ? ` on ${pascalCase(field)}` : '';
  return `${op === 'put' ? 'Submit' : 'Delete'} ${pascalCase(type)} failed${cause} (${pairs.join('; ')}). ${message}`;
}
