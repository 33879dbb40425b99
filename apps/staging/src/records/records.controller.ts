import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { ApiPage, CurrentTenant, ProjectRole, ShowsRecords, UuidPipe } from '#platform';
import type { Page, Tenant } from '#platform';
import { RecordQuery, RecordView, RecordsQuery } from './record.dto.js';
import { RecordsService } from './records.service.js';

@ApiTags('Records')
@Controller('api/v1/projects/:project/records')
export class RecordsController {
  constructor(private readonly records: RecordsService) {}

  @Get()
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List committed records' })
  @ApiPage(RecordView)
  list(
    @CurrentTenant() { project }: Tenant,
    @Query() query: RecordsQuery,
  ): Promise<Page<RecordView>> {
    return this.records.list(project.id, query);
  }

  @Get(':record')
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'Read a committed record' })
  @ApiOkResponse({ type: RecordView })
  get(
    @CurrentTenant() { project }: Tenant,
    @Param('record', UuidPipe) id: string,
    @Query() query: RecordQuery,
  ): Promise<RecordView> {
    return this.records.get(project.id, id, query.as_of);
  }
}
