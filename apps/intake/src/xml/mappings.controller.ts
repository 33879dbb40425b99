import { Controller, Delete, Get, Param, Put, Query, Req, Res } from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiParam,
  ApiProduces,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { BCR_KINDS } from '#gdc';
import type { BcrKind } from '#gdc';
import {
  AdminOnly,
  ApiPage,
  Bodies,
  CurrentActor,
  PageQuery,
  ReadsOwnBody,
  pageOfAll,
} from '#platform';
import type { Actor, Page } from '#platform';
import { KindPipe } from './kind.pipe.js';
import { XmlMappingView } from './mapping.dto.js';
import { XmlMappings } from './xml-mappings.js';

const YAML = 'application/yaml';
const KIND = { name: 'kind', enum: BCR_KINDS };

@ApiTags('Dictionaries')
@Controller('api/v1/xml-mappings')
export class XmlMappingsController {
  constructor(
    private readonly mappings: XmlMappings,
    private readonly bodies: Bodies,
  ) {}

  @Get()
  @AdminOnly()
  @ApiOperation({ summary: 'List the mappings for BCR XML, and whether each has been replaced' })
  @ApiPage(XmlMappingView)
  async list(@Query() query: PageQuery): Promise<Page<XmlMappingView>> {
    return pageOfAll(await Promise.all(BCR_KINDS.map((kind) => this.mappings.view(kind))), query);
  }

  @Get(':kind')
  @AdminOnly()
  @ApiOperation({ summary: 'Read the mapping that is in use' })
  @ApiParam(KIND)
  @ApiProduces(YAML)
  @ApiOkResponse({ type: String })
  async read(@Param('kind', KindPipe) kind: BcrKind, @Res() reply: FastifyReply): Promise<void> {
    const yaml = await this.mappings.yaml(kind);
    await reply.type(`${YAML}; charset=utf-8`).send(yaml);
  }

  @Put(':kind')
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Check a mapping, and use it for every project from now on' })
  @ApiParam(KIND)
  @ApiConsumes(YAML)
  @ApiBody({ type: String })
  @ApiOkResponse({ type: XmlMappingView })
  async replace(
    @CurrentActor() actor: Actor,
    @Param('kind', KindPipe) kind: BcrKind,
    @Req() request: FastifyRequest,
  ): Promise<XmlMappingView> {
    return this.mappings.replace(actor, kind, (await this.bodies.small(request)).toString());
  }

  @Delete(':kind')
  @AdminOnly()
  @ApiOperation({ summary: 'Go back to the bundled mapping' })
  @ApiParam(KIND)
  @ApiOkResponse({ type: XmlMappingView })
  reset(
    @CurrentActor() actor: Actor,
    @Param('kind', KindPipe) kind: BcrKind,
  ): Promise<XmlMappingView> {
    return this.mappings.reset(actor, kind);
  }
}
