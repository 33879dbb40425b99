import { Controller, HttpCode, Post, Req, Res, UseFilters, UseGuards } from '@nestjs/common';
import { ApiAcceptedResponse, ApiBody, ApiOperation, ApiQuery, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { BIOBANK } from '#biobank';
import { COMMIT_MODES, Refusal } from '#contracts';
import { Bodies, CurrentTenant, ProjectRole, ReadsOwnBody } from '#platform';
import type { Tenant } from '#platform';
import { BacklogGuard } from '../../backlog/backlog-limits.js';
import { ChangesetsService } from '../../changesets/changesets.service.js';
import { ProjectDictionaries } from '../../submissions/project-dictionaries.js';
import { SubmissionReceiver } from '../../submissions/submission-receiver.js';
import { Translator } from '../../translation/translator.js';
import { changesetPath } from '../v1/changeset.dto.js';
import { DirectoryCommitQuery, DirectoryQuery, DirectorySubmitQuery } from './directory-query.js';
import { DirectoryRefusalFilter } from './directory-refusal.filter.js';
import { PAYLOAD_SCHEMA } from './payload-schema.js';
import { SubmissionSummary, summaryView } from './status.dto.js';

@ApiTags('Directory API')
@UseFilters(DirectoryRefusalFilter)
@Controller()
export class DirectoryController {
  constructor(
    private readonly bodies: Bodies,
    private readonly dictionaries: ProjectDictionaries,
    private readonly receiver: SubmissionReceiver,
    private readonly changesets: ChangesetsService,
    private readonly translator: Translator,
  ) {}

  @Post('submit/:biobankId')
  @HttpCode(202)
  @ProjectRole('submitter', 'biobankId')
  @UseGuards(BacklogGuard)
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Submit samples, diagnoses and treatments to the staging area' })
  @ApiQuery({ type: DirectorySubmitQuery })
  @ApiBody({ schema: PAYLOAD_SCHEMA })
  @ApiAcceptedResponse({ type: SubmissionSummary })
  async submit(
    @CurrentTenant() tenant: Tenant,
    @DirectoryQuery(DirectorySubmitQuery) { dryRun }: DirectorySubmitQuery,
    @Req() request: FastifyRequest,
  ): Promise<SubmissionSummary> {
    const { hash, dictionary } = await this.dictionaries.of(tenant.project);
    if (dictionary.model !== BIOBANK) {
      throw new Refusal(
        'invalid',
        'not_a_biobank',
        'The project does not use a biobank dictionary. Submit through /api/v1.',
      );
    }
    const submission = await this.bodies.large(request, async (body) =>
      this.receiver.receive(tenant, {
        ...(await this.translator.translate('directory', body, hash)),
        dictionary: hash,
        dryRun,
      }),
    );
    return summaryView(submission);
  }

  @Post(':biobankId/commit')
  @HttpCode(202)
  @ProjectRole('submitter', 'biobankId')
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Commit the staging area' })
  @ApiQuery({ type: DirectoryCommitQuery })
  @ApiAcceptedResponse({
    description: 'No body. The Location header says where to follow the commit.',
  })
  async commit(
    @CurrentTenant() tenant: Tenant,
    @DirectoryQuery(DirectoryCommitQuery) { type, allowEmpty }: DirectoryCommitQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const mode = COMMIT_MODES.find((each) => each === type?.toLowerCase());
    if (!mode)
      throw new Refusal(
        'invalid',
        'invalid_commit_type',
        'The commit type must be given as type=update or type=replace.',
      );
    const changeset = await this.changesets.commit(tenant, {
      mode,
      allowEmpty,
      allowEmptyHint: 'allowEmpty=true',
      whenUnprocessed: 'refuse',
    });
    reply.header('location', changesetPath(changeset));
  }

  @Post(':biobankId/reject')
  @HttpCode(204)
  @ProjectRole('submitter', 'biobankId')
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Discard everything in the staging area' })
  async reject(@CurrentTenant() tenant: Tenant): Promise<void> {
    await this.changesets.reject(tenant);
  }
}
