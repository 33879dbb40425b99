import { Controller, Get, HttpCode, Param, Post, Query, Req, UseGuards } from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiBody,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import {
  ApiPage,
  Bodies,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  ReadsOwnBody,
  SerialPipe,
  ShowsRecords,
  WaitQuery,
} from '#platform';
import type { Page, Tenant } from '#platform';
import { BacklogGuard } from '../../backlog/backlog-limits.js';
import { ProjectDictionaries } from '../../submissions/project-dictionaries.js';
import { FindingsReader } from '../../submissions/findings-reader.js';
import { SubmissionReader } from '../../submissions/submission-reader.js';
import { SubmissionReceiver } from '../../submissions/submission-receiver.js';
import { atomicKind } from '../../submissions/submission.entity.js';
import { Translator } from '../../translation/translator.js';
import {
  FindingView,
  FindingsQuery,
  StagedOperationView,
  SubmissionInput,
  SubmissionView,
  SubmissionsQuery,
  SubmitQuery,
  submissionView,
} from './submission.dto.js';

@ApiTags('Submissions')
@Controller('api/v1/projects/:project/submissions')
export class SubmissionsController {
  constructor(
    private readonly bodies: Bodies,
    private readonly dictionaries: ProjectDictionaries,
    private readonly receiver: SubmissionReceiver,
    private readonly reader: SubmissionReader,
    private readonly findingsReader: FindingsReader,
    private readonly translator: Translator,
  ) {}

  @Post()
  @HttpCode(202)
  @ProjectRole('submitter')
  @UseGuards(BacklogGuard)
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Submit operations to the staging area' })
  @ApiBody({ type: SubmissionInput })
  @ApiAcceptedResponse({ type: SubmissionView })
  async submit(
    @CurrentTenant() tenant: Tenant,
    @Query() query: SubmitQuery,
    @Req() request: FastifyRequest,
  ): Promise<SubmissionView> {
    const { hash, dictionary } = await this.dictionaries.of(tenant.project);
    const submission = await this.bodies.large(request, async (body) =>
      this.receiver.receive(tenant, {
        ...(await this.translator.translate('native', body, hash)),
        dictionary: hash,
        atomic: atomicKind(dictionary),
        dryRun: query.dry_run,
      }),
    );
    return submissionView(submission);
  }

  @Get()
  @ProjectRole('reader')
  @ApiOperation({ summary: 'List submissions, newest first' })
  @ApiPage(SubmissionView)
  async list(
    @CurrentTenant() { project }: Tenant,
    @Query() query: SubmissionsQuery,
  ): Promise<Page<SubmissionView>> {
    const page = await this.reader.list(project.id, query);
    return { ...page, items: page.items.map(submissionView) };
  }

  @Get(':submission')
  @ProjectRole('reader')
  @ApiOperation({ summary: "Read a submission's progress" })
  @ApiOkResponse({ type: SubmissionView })
  async get(
    @CurrentTenant() { project }: Tenant,
    @Param('submission', SerialPipe) number: number,
    @Query() { wait }: WaitQuery,
  ): Promise<SubmissionView> {
    return submissionView(await this.reader.get(project.id, number, wait));
  }

  @Get(':submission/findings')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: "List a submission's errors and warnings" })
  @ApiPage(FindingView)
  findings(
    @CurrentTenant() { project }: Tenant,
    @Param('submission', SerialPipe) number: number,
    @Query() query: FindingsQuery,
  ): Promise<Page<FindingView>> {
    return this.findingsReader.page(project.id, number, query);
  }

  @Get(':submission/operations')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'Read back what an open submission has staged' })
  @ApiPage(StagedOperationView)
  operations(
    @CurrentTenant() { project }: Tenant,
    @Param('submission', SerialPipe) number: number,
    @Query() query: PageQuery,
  ): Promise<Page<StagedOperationView>> {
    return this.reader.operations(project.id, number, query);
  }
}
