import { Controller, Get, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import { CurrentTenant, NumberField, ProjectRole, Signals, WaitQuery } from '#platform';
import type { Tenant } from '#platform';
import { publicCopyOf } from '../store/copies.js';
import { sharedPosition } from '../store/positions.js';
import { Replica } from '../store/replica.js';

class IndexQuery extends WaitQuery {
  @NumberField({ optional: true, min: 0, description: 'The commit to wait for.' }) commit: number =
    0;
  @NumberField({ optional: true, min: 0, description: 'The number of a release to wait for.' })
  release: number = 0;
}

class IndexView {
  @ApiProperty({ description: 'Search reflects this commit and all before it.' }) commit!: number;
  @ApiProperty({ required: false, description: 'The number of the release that the public sees.' })
  release?: number;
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
  @ApiOperation({
    summary: 'Read how far search has followed a project, or wait for a commit or release',
  })
  @ApiOkResponse({ type: IndexView })
  async get(@CurrentTenant() { project }: Tenant, @Query() query: IndexQuery): Promise<IndexView> {
    const deadline = Date.now() + query.wait * 1000;
    const commit = await this.reached(project.id, query.commit, deadline);
    const release = await this.reached(publicCopyOf(project.id), query.release, deadline);
    return { commit, release: release || undefined };
  }

  private async reached(copy: number, wanted: number, deadline: number): Promise<number> {
    const left = (): number => (deadline - Date.now()) / 1000;
    const shared = await this.signals.waitFor(copy, left(), sharedPosition, (at) => at >= wanted);
    await this.replica.reach(new Map([[copy, shared]]), Math.max(1, left()));
    return Math.min(shared, this.replica.positionOf(copy));
  }
}
