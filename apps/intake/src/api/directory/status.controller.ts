import { Controller, Get, Param, UseFilters } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import {
  AnyClient,
  CurrentActor,
  CurrentTenant,
  ProjectRole,
  SerialPipe,
  ShowsRecords,
} from '#platform';
import type { Actor, Tenant } from '#platform';
import { BiobankStatusQuery, DirectoryQuery, OffsetQuery } from './directory-query.js';
import { DirectoryRefusalFilter } from './directory-refusal.filter.js';
import { ErrorPage, SubmissionError, SubmissionPage, SubmissionSummary } from './status.dto.js';
import { StatusService } from './status.service.js';

@ApiTags('Directory API')
@UseFilters(DirectoryRefusalFilter)
@Controller('status')
export class StatusController {
  constructor(private readonly status: StatusService) {}

  @Get('biobank/:biobankId')
  @ProjectRole('reader', 'biobankId')
  @ApiOperation({ summary: "List an organisation's submissions, newest first" })
  @ApiQuery({ type: BiobankStatusQuery })
  @ApiOkResponse({ type: SubmissionPage })
  ofBiobank(
    @CurrentTenant() { project }: Tenant,
    @DirectoryQuery(BiobankStatusQuery) query: BiobankStatusQuery,
  ): Promise<SubmissionPage> {
    return this.status.ofBiobank(project.id, query);
  }

  @Get(':submissionId')
  @AnyClient()
  @ApiOperation({ summary: "Read a submission's progress" })
  @ApiOkResponse({ type: SubmissionSummary })
  summary(
    @CurrentActor() actor: Actor,
    @Param('submissionId', SerialPipe) id: number,
  ): Promise<SubmissionSummary> {
    return this.status.summary(actor, id);
  }

  @Get(':submissionId/error')
  @AnyClient()
  @ShowsRecords()
  @ApiOperation({ summary: "List a submission's errors" })
  @ApiQuery({ type: OffsetQuery })
  @ApiOkResponse({ type: ErrorPage })
  errors(
    @CurrentActor() actor: Actor,
    @Param('submissionId', SerialPipe) id: number,
    @DirectoryQuery(OffsetQuery) query: OffsetQuery,
  ): Promise<ErrorPage> {
    return this.status.errors(actor, id, query);
  }

  @Get(':submissionId/error/:errorId')
  @AnyClient()
  @ShowsRecords()
  @ApiOperation({ summary: 'Read one error' })
  @ApiOkResponse({ type: SubmissionError })
  error(
    @CurrentActor() actor: Actor,
    @Param('submissionId', SerialPipe) id: number,
    @Param('errorId', SerialPipe) errorId: number,
  ): Promise<SubmissionError> {
    return this.status.error(actor, id, errorId);
  }
}
