import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { CurrentTenant, NumberField, ProjectRole, Signals, WaitQuery } from '#platform';
import type { Tenant } from '#platform';
import { position } from './indexed-project.entity.js';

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
  constructor(private readonly signals: Signals) {}

  @Get()
  @ProjectRole('reader')
  @ApiOperation({ summary: 'Read how far search has followed a project, or wait for a commit' })
  @ApiOkResponse({ type: IndexView })
  async get(@CurrentTenant() { project }: Tenant, @Query() query: IndexQuery): Promise<IndexView> {
    const { commit } = await this.signals.waitFor(
      project.id,
      query.wait,
      position,
      (at) => at.commit >= query.commit,
    );
    return { commit };
  }
}
