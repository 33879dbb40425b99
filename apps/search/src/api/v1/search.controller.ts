import { finished } from 'node:stream/promises';
import { Controller, Get, Post, Query, Req, Res } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { isJsonObject } from '#formats';
import { MaybeClient, Bodies } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { ApiFile, CurrentCaller, InBody, InQuery, Reads } from './decorators.js';
import { EXPORT_MEDIA_TYPES } from './export-file.js';
import { readRequest } from './read-request.js';
import { FieldsPage, QuickHits, SearchPage } from './reply.dto.js';
import {
  FieldsQuery,
  QuickQuery,
  SearchExportQuery,
  SearchExportRequest,
  SearchQuery,
  SearchRequest,
} from './request.dto.js';
import { SearchService } from './search.service.js';
import type { Caller } from './search.service.js';

/** An export holds a snapshot, so a caller that has stopped reading is let go. */
const STALLED_EXPORT_MS = 120_000;

@ApiTags('Search')
@Controller('api/v1/search')
export class SearchController {
  constructor(
    private readonly searches: SearchService,
    private readonly bodies: Bodies,
  ) {}

  @Post()
  @Reads('Search committed records, and count them by facets')
  @InBody(SearchRequest)
  @ApiOkResponse({ type: SearchPage })
  async search(
    @CurrentCaller() caller: Caller,
    @Req() request: AuthorisedRequest,
  ): Promise<SearchPage> {
    return this.searches.search(caller, await this.read(SearchRequest, request));
  }

  @Get()
  @Reads('Search committed records, by a link')
  @InQuery(SearchQuery, 'filter', 'sort', 'facets')
  @ApiOkResponse({ type: SearchPage })
  searchByLink(
    @CurrentCaller() caller: Caller,
    @Req() request: AuthorisedRequest,
  ): Promise<SearchPage> {
    return this.search(caller, request);
  }

  @Get('quick')
  @Reads('Find records of any type by a part of their id or key')
  @ApiOkResponse({ type: QuickHits })
  quick(@CurrentCaller() caller: Caller, @Query() query: QuickQuery): Promise<QuickHits> {
    return this.searches.quick(caller, query);
  }

  @Get('fields')
  @MaybeClient()
  @ApiOperation({ summary: 'List the fields that can be searched' })
  @ApiOkResponse({ type: FieldsPage })
  fields(@CurrentCaller() caller: Caller, @Query() query: FieldsQuery): Promise<FieldsPage> {
    return this.searches.fields(caller, query);
  }

  @Post('export')
  @Reads('Export all that a search finds')
  @InBody(SearchExportRequest)
  @ApiFile()
  async export(
    @CurrentCaller() caller: Caller,
    @Req() request: AuthorisedRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const asked = await this.read(SearchExportRequest, request);
    await this.searches.export(caller, asked, async ({ type, commit, content }) => {
      if (commit !== undefined) reply.header('accession-commit', commit);
      reply.raw.setTimeout(STALLED_EXPORT_MS, () => reply.raw.destroy());
      void reply
        .type(EXPORT_MEDIA_TYPES[asked.format])
        .header('content-disposition', `attachment; filename=${type}.${asked.format}`)
        .send(content);
      // A failure from here on breaks the connection, and has been logged.
      await finished(content, { signal: caller.signal }).catch(() => content.destroy());
    });
  }

  @Get('export')
  @Reads('Export all that a search finds, by a link')
  @InQuery(SearchExportQuery, 'filter', 'sort')
  @ApiFile()
  exportByLink(
    @CurrentCaller() caller: Caller,
    @Req() request: AuthorisedRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.export(caller, request, reply);
  }

  /** A filter can hold many values, so a body may be large. The query string adds to it. */
  private async read<Request extends { filter?: unknown }>(
    type: new () => Request,
    request: AuthorisedRequest,
  ): Promise<Request> {
    const parse = (bytes: Buffer): unknown => this.bodies.parseJson(bytes);
    const query = { ...(request.query as object) };
    if (request.method !== 'POST') return readRequest(type, query, parse);
    return this.bodies.large(request, (bytes) => {
      const body = bytes.length > 0 ? parse(bytes) : {};
      const given = isJsonObject(body) ? { ...query, ...body } : body;
      return Promise.resolve(readRequest(type, given, parse));
    });
  }
}
