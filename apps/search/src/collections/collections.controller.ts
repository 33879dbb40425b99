import { Controller, Get, Param, Query } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { CurrentActor, CurrentTenant, PageQuery, ProjectRole, Public, UuidPipe } from '#platform';
import type { Actor, Tenant } from '#platform';
import {
  CollectionView,
  CollectionsPage,
  CollectionsQuery,
  OwnCollectionsPage,
} from './collection.dto.js';
import { CollectionsService } from './collections.service.js';

@ApiTags('Search')
@Controller('api/v1')
export class CollectionsController {
  constructor(private readonly collections: CollectionsService) {}

  @Get('collections')
  @Public()
  @ApiOperation({ summary: 'Search the anonymised collections' })
  @ApiOkResponse({ type: CollectionsPage })
  search(@Query() query: CollectionsQuery): Promise<CollectionsPage> {
    return this.collections.search(query);
  }

  @Get('collections/:collection')
  @Public()
  @ApiOperation({ summary: 'Read one collection' })
  @ApiOkResponse({ type: CollectionView })
  get(@Param('collection', UuidPipe) id: string): Promise<CollectionView> {
    return this.collections.get(id);
  }

  @Get('projects/:project/collections')
  @ProjectRole('reader')
  @ApiOperation({ summary: "List a project's collections with exact counts, published or not" })
  @ApiOkResponse({ type: OwnCollectionsPage })
  ofProject(
    @CurrentActor() actor: Actor,
    @CurrentTenant() { project }: Tenant,
    @Query() query: PageQuery,
  ): Promise<OwnCollectionsPage> {
    return this.collections.ofProject(actor, project, query);
  }
}
