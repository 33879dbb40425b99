import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { Public, UuidPipe } from '#platform';
import { CollectionView, CollectionsPage, CollectionsQuery } from './collection.dto.js';
import { CollectionsService } from './collections.service.js';

@ApiTags('Search')
@Controller('api/v1/collections')
export class CollectionsController {
  constructor(private readonly collections: CollectionsService) {}

  @Get()
  @Public()
  @ApiOperation({ summary: 'Search the anonymised collections' })
  @ApiOkResponse({ type: CollectionsPage })
  search(@Query() query: CollectionsQuery): Promise<CollectionsPage> {
    return this.collections.search(query);
  }

  @Get(':collection')
  @Public()
  @ApiOperation({ summary: 'Read one collection' })
  @ApiOkResponse({ type: CollectionView })
  get(@Param('collection', UuidPipe) id: string): Promise<CollectionView> {
    return this.collections.get(id);
  }
}
