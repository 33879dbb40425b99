import { Controller, Get, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { ApiPage, CurrentTenant, ProjectRole, ShowsRecords } from '#platform';
import type { Page, Tenant } from '#platform';
import { FileList } from './file-list.js';
import { DataFile, FilesQuery } from './files.dto.js';

@ApiTags('Data files')
@Controller('/api/v1/projects/:project/files')
export class FileListController {
  constructor(private readonly files: FileList) {}

  @Get()
  @ProjectRole('reader')
  @ShowsRecords()
  @ApiOperation({ summary: 'List the registered files, and how far their uploads are' })
  @ApiPage(DataFile)
  list(@CurrentTenant() { project }: Tenant, @Query() query: FilesQuery): Promise<Page<DataFile>> {
    return this.files.list(project, query);
  }
}
