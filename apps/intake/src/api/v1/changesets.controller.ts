import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  ApiPage,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  SerialPipe,
  UuidPipe,
  WaitQuery,
} from '#platform';
import type { Page, Tenant } from '#platform';
import { ChangesetsService } from '../../changesets/changesets.service.js';
import { ChangesetView, CommitInput, changesetView } from './changeset.dto.js';

@ApiTags('Commits')
@Controller('api/v1/projects/:project')
export class ChangesetsController {
  constructor(private readonly changesets: ChangesetsService) {}

  @Post('commits')
  @HttpCode(202)
  @ProjectRole('submitter')
  @ApiOperation({ summary: 'Commit every submission received so far, once they are processed' })
  @ApiAcceptedResponse({ type: ChangesetView })
  async commit(
    @CurrentTenant() tenant: Tenant,
    @Body() body: CommitInput,
    @Query() { wait }: WaitQuery,
  ): Promise<ChangesetView> {
    const { id } = await this.changesets.commit(tenant, {
      mode: body.mode,
      allowEmpty: body.allow_empty,
      allowEmptyHint: '"allow_empty": true',
      whenUnprocessed: 'wait',
    });
    return changesetView(await this.changesets.get(tenant.project.id, id, wait));
  }

  @Post('reject')
  @HttpCode(202)
  @ProjectRole('submitter')
  @ApiOperation({ summary: 'Discard everything in the staging area' })
  @ApiAcceptedResponse({ type: ChangesetView })
  async reject(
    @CurrentTenant() tenant: Tenant,
    @Query() { wait }: WaitQuery,
  ): Promise<ChangesetView> {
    const { id } = await this.changesets.reject(tenant);
    return changesetView(await this.changesets.get(tenant.project.id, id, wait));
  }

  @Delete('submissions/:submission')
  @HttpCode(202)
  @ProjectRole('submitter')
  @ApiOperation({ summary: 'Withdraw one submission from the staging area' })
  @ApiAcceptedResponse({ type: ChangesetView })
  async withdraw(
    @CurrentTenant() tenant: Tenant,
    @Param('submission', SerialPipe) number: number,
    @Query() { wait }: WaitQuery,
  ): Promise<ChangesetView> {
    const { id } = await this.changesets.withdraw(tenant, number);
    return changesetView(await this.changesets.get(tenant.project.id, id, wait));
  }

  @Get('changesets')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'List the commits and rejects that were asked for, newest first' })
  @ApiPage(ChangesetView)
  async list(
    @CurrentTenant() { project }: Tenant,
    @Query() query: PageQuery,
  ): Promise<Page<ChangesetView>> {
    const page = await this.changesets.list(project.id, query);
    return { ...page, items: page.items.map(changesetView) };
  }

  @Get('changesets/:changeset')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read how a commit or a reject stands' })
  @ApiOkResponse({ type: ChangesetView })
  async get(
    @CurrentTenant() { project }: Tenant,
    @Param('changeset', UuidPipe) id: string,
    @Query() { wait }: WaitQuery,
  ): Promise<ChangesetView> {
    return changesetView(await this.changesets.get(project.id, id, wait));
  }
}
