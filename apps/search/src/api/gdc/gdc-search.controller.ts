import { createRequire } from 'node:module';
import {
  Controller,
  Get,
  HttpCode,
  Param,
  Post,
  Req,
  Res,
  UseFilters,
  applyDecorators,
} from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { MaybeClient, MessageFilter, Public, ReadsOwnBody, ShowsRecords } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { Replica } from '../../store/replica.js';
import { dataRelease } from './data-release.js';
import { Calls } from './calls.js';
import { GdcSearchService } from './gdc-search.service.js';
import { GDC_INDEXES } from './views/index.js';
import type { GdcIndex } from './views/index.js';

const { version } = createRequire(import.meta.url)('#package') as { version: string };

const LISTS = [...GDC_INDEXES];
const DOCUMENTS = GDC_INDEXES.map((index) => `${index}/:id`);
const MAPPINGS = [...GDC_INDEXES, 'gql'].map((index) => `${index}/_mapping`);
const QUICK = ['all', 'quick_search'];
const SURVIVAL = ['analysis/survival'];
const TOP_GENES = ['analysis/top_mutated_genes_by_project'];

function Route(method: typeof Get, paths: string[], summary: string): MethodDecorator {
  return applyDecorators(
    method(paths.flatMap((path) => [path, `v0/${path}`])),
    HttpCode(200),
    ReadsOwnBody(),
    ApiOperation({ summary }),
    ApiOkResponse({ description: "As the GDC's API answers." }),
  );
}

function Search(method: typeof Get, paths: string[], summary: string): MethodDecorator {
  return applyDecorators(Route(method, paths, summary), MaybeClient(), ShowsRecords());
}

function indexIn({ routeOptions }: AuthorisedRequest): GdcIndex | undefined {
  return GDC_INDEXES.find((index) => routeOptions.url?.split('/').includes(index));
}

// Nest gives a handler one method, so each POST has a handler of its own.
@Controller()
@ApiTags('GDC search')
@UseFilters(MessageFilter)
export class GdcSearchController {
  constructor(
    private readonly calls: Calls,
    private readonly search: GdcSearchService,
    private readonly replica: Replica,
  ) {}

  @Route(Get, ['status'], 'Read the state and the version of the API')
  @Public()
  status(): object {
    return {
      commit: '',
      status: 'OK',
      tag: version,
      version: 1,
      ...dataRelease(this.replica.releases()),
    };
  }

  @Route(Get, MAPPINGS, 'List the fields of an index, or of them all')
  @MaybeClient()
  async mapping(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.search.mapping(await this.calls.of(request, reply), indexIn(request));
  }

  @Search(Get, LISTS, 'Search an index')
  async list(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.search.list(await this.calls.of(request, reply), indexIn(request) as GdcIndex);
  }

  @Search(Post, LISTS, 'Search an index, with the parameters in the body')
  listByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.list(request, reply);
  }

  @Search(Get, DOCUMENTS, 'Read one document')
  async one(
    @Param('id') id: string,
    @Req() request: AuthorisedRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.search.one(await this.calls.of(request, reply), indexIn(request) as GdcIndex, id);
  }

  @Search(Post, DOCUMENTS, 'Read one document, with the parameters in the body')
  oneByPost(
    @Param('id') id: string,
    @Req() request: AuthorisedRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.one(id, request, reply);
  }

  @Search(Get, QUICK, 'Find documents of every kind by a part of a name or an id')
  async quick(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.search.quickSearch(await this.calls.of(request, reply));
  }

  @Search(Post, QUICK, 'Find documents of every kind, with the parameters in the body')
  quickByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.quick(request, reply);
  }

  @Search(Get, SURVIVAL, 'Estimate and compare survival')
  async survival(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.search.survival(await this.calls.of(request, reply));
  }

  @Search(Post, SURVIVAL, 'Estimate and compare survival, with the parameters in the body')
  survivalByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.survival(request, reply);
  }

  @Search(Get, TOP_GENES, 'Rank genes by their mutated cases')
  async topGenes(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.search.topMutatedGenes(await this.calls.of(request, reply));
  }

  @Search(Post, TOP_GENES, 'Rank genes, with the parameters in the body')
  topGenesByPost(@Req() request: AuthorisedRequest, @Res() reply: FastifyReply): Promise<void> {
    return this.topGenes(request, reply);
  }
}
