import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { ApiPage, CurrentTenant, PageQuery, ProjectRole, ShowsRecords } from '#platform';
import type { Page, Tenant } from '#platform';
import { PairView, PlatformUnitView, ReadinessFinding, ReadinessReport } from './readiness.dto.js';
import { ReadinessService } from './readiness.service.js';

@ApiTags('Readiness')
@Controller('api/v1/projects/:project')
export class ReadinessController {
  constructor(private readonly readiness: ReadinessService) {}

  @Get('readiness')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'Check whether a project is ready to be submitted and released' })
  @ApiOkResponse({ type: ReadinessReport })
  report(@CurrentTenant() { project }: Tenant): Promise<ReadinessReport> {
    return this.readiness.report(project.id);
  }

  @Get('readiness/:check')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List all the findings of one check, named by its code' })
  @ApiPage(ReadinessFinding)
  findings(
    @CurrentTenant() { project }: Tenant,
    @Param('check') code: string,
    @Query() query: PageQuery,
  ): Promise<Page<ReadinessFinding>> {
    return this.readiness.findings(project.id, code, query);
  }

  @Get('pairs')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the tumour-normal pairs, with the reason for each' })
  @ApiPage(PairView)
  pairs(@CurrentTenant() { project }: Tenant, @Query() query: PageQuery): Promise<Page<PairView>> {
    return this.readiness.pairs(project.id, query);
  }

  @Get('platform-units')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the read groups, each with its platform unit' })
  @ApiPage(PlatformUnitView)
  platformUnits(
    @CurrentTenant() { project }: Tenant,
    @Query() query: PageQuery,
  ): Promise<Page<PlatformUnitView>> {
    return this.readiness.platformUnits(project.id, query);
  }
}
