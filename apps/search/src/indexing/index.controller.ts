import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { CurrentTenant, NumberField, ProjectRole, Signals, WaitQuery } from '#platform';
import type { Tenant } from '#platform';
import { sharedPosition } from '../store/positions.js';
import { Replica } from '../store/replica.js';

class IndexQuery extends WaitQuery {
  @NumberField({ optional: true, min: 0, description: 'The commit to wait for.' }) commit: number =
    0;
}

class IndexView {
  @ApiProperty({ description: 'Search reflects this commit and all before it.' }) commit!: number;
}

@ApiTags('Search')
@Controller('api/v1/projects/:project/index')
export class IndexController {
  constructor(
    private readonly signals: Signals,
    private readonly replica: Replica,
  ) {}

  @Get()
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read how far search has followed a project, or wait for a commit' })
  @ApiOkResponse({ type: IndexView })
  async get(@CurrentTenant() { project }: Tenant, @Query() query: IndexQuery): Promise<IndexView> {
    const deadline = Date.now() + query.wait * 1000;
    const commit = await this.signals.waitFor(
      project.id,
      query.wait,
      sharedPosition,
      (at) => at >= query.commit,
    );
    await this.replica.reach(
      new Map([[project.id, commit]]),
      Math.max(1, (deadline - Date.now()) / 1000),
    );
    return { commit: Math.min(commit, this.replica.commitOf(project.id)) };
  }
}
