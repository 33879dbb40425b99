import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { ApiPage, CurrentTenant, PageQuery, ProjectRole, SerialPipe } from '#platform';
import type { Page, Tenant } from '#platform';
import { CommitView } from './commit.dto.js';
import { CommitsService } from './commits.service.js';

@ApiTags('Commits')
@Controller('api/v1/projects/:project/commits')
export class CommitsController {
  constructor(private readonly commits: CommitsService) {}

  @Get()
  @ProjectRole('reader')
  @ApiOperation({ summary: 'List commits, newest first' })
  @ApiPage(CommitView)
  list(@CurrentTenant() { project }: Tenant, @Query() query: PageQuery): Promise<Page<CommitView>> {
    return this.commits.list(project.id, query);
  }

  @Get(':commit')
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read a commit' })
  @ApiOkResponse({ type: CommitView })
  get(
    @CurrentTenant() { project }: Tenant,
    @Param('commit', SerialPipe) number: number,
  ): Promise<CommitView> {
    return this.commits.get(project.id, number);
  }
}
