import { Controller, Get } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { CurrentTenant, ProjectRole } from '#platform';
import type { Tenant } from '#platform';
import { DatasetView } from './dataset.dto.js';
import { DatasetsService } from './datasets.service.js';

@ApiTags('Datasets')
@Controller('api/v1/projects/:project/dataset')
export class DatasetsController {
  constructor(private readonly datasets: DatasetsService) {}

  @Get()
  @ProjectRole('reader')
  @ApiOperation({ summary: "Read a dataset's entities, with their keys, links and counts" })
  @ApiOkResponse({ type: DatasetView })
  describe(@CurrentTenant() { project }: Tenant): Promise<DatasetView> {
    return this.datasets.describe(project.id);
  }
}
