import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  AnyClient,
  ApiPage,
  CurrentActor,
  CurrentTenant,
  PageQuery,
  ProjectRole,
  SerialPipe,
  ShowsRecords,
} from '#platform';
import type { Actor, Page, Tenant } from '#platform';
import { CommitChanges, RecordChangeView } from './commit-changes.js';
import { CommitFeedPage, CommitFeedQuery } from './commit-feed.dto.js';
import { CommitFeed } from './commit-feed.js';

@ApiTags('Commits')
@Controller('api/v1')
export class CommitFeedController {
  constructor(
    private readonly feed: CommitFeed,
    private readonly changes: CommitChanges,
  ) {}

  @Get('commit-feed')
  @AnyClient()
  @ApiOperation({ summary: "Follow the commits of all the caller's projects, oldest first" })
  @ApiOkResponse({ type: CommitFeedPage })
  read(@CurrentActor() actor: Actor, @Query() query: CommitFeedQuery): Promise<CommitFeedPage> {
    return this.feed.read(actor, query);
  }

  @Get('projects/:project/commits/:commit/changes')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the records that a commit created, updated or deleted' })
  @ApiPage(RecordChangeView)
  list(
    @CurrentTenant() { project }: Tenant,
    @Param('commit', SerialPipe) number: number,
    @Query() query: PageQuery,
  ): Promise<Page<RecordChangeView>> {
    return this.changes.list(project.id, number, query);
  }
}
