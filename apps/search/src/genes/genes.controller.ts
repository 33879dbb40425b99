import { Controller, Put, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { AdminOnly, Bodies, CurrentActor, ReadsOwnBody } from '#platform';
import type { Actor } from '#platform';
import { GeneImport } from './gene-import.js';
import { GeneImportQuery, GeneImportResult } from './gene.dto.js';

@ApiTags('Dictionaries')
@Controller('api/v1/genes')
export class GeneImportController {
  constructor(
    private readonly genes: GeneImport,
    private readonly bodies: Bodies,
  ) {}

  @Put()
  @AdminOnly()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Replace the gene table, from a table in any format' })
  @ApiConsumes('application/octet-stream', 'text/csv', 'text/tab-separated-values')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOkResponse({ type: GeneImportResult })
  import(
    @CurrentActor() actor: Actor,
    @Query() query: GeneImportQuery,
    @Req() request: FastifyRequest,
  ): Promise<GeneImportResult> {
    // The table reader finds the encoding itself.
    return this.bodies.large(
      request,
      (bytes) => this.genes.import(actor, bytes, query),
      () => true,
    );
  }
}
