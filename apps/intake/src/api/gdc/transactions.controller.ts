import { isUtf8 } from 'node:buffer';
import {
  Controller,
  Delete,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Req,
  Res,
  UseGuards,
  applyDecorators,
} from '@nestjs/common';
import {
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiParam,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { invalidInput } from '#contracts';
import type { Intent } from '#contracts';
import { BCR_KINDS, documentOfIds, envelopeOf, formatOf } from '#gdc';
import type { BcrKind } from '#gdc';
import {
  Bodies,
  GDC_PATH,
  ProgramProjectRole,
  ReadsOwnBody,
  SerialPipe,
  charsetOf,
  dialectOf,
} from '#platform';
import type { Tenant } from '#platform';
import { LargeBodyBacklogGuard } from '../../backlog/backlog-limits.js';
import { TransactionsService } from '../../transactions/transactions.service.js';
import type { Started, Wish } from '../../transactions/transactions.service.js';
import { KindPipe } from '../../xml/kind.pipe.js';
import { XmlMappings } from '../../xml/xml-mappings.js';
import { DeleteQuery, WriteQuery } from './transaction.dto.js';

type Request = FastifyRequest & Tenant;

const ENTITIES = ['', '_dry_run'];
const ENTITIES_OR_BULK = [...ENTITIES, 'bulk', 'bulk/_dry_run'];
const COMMIT = 'transactions/:transaction/commit';

function Transacts(summary: string): MethodDecorator {
  return applyDecorators(
    ProgramProjectRole('submitter'),
    ReadsOwnBody(),
    ApiOperation({ summary }),
    ApiOkResponse({ description: "The transaction's envelope.", type: Object }),
  );
}

function TakesEntities(summary: string): MethodDecorator {
  return applyDecorators(
    Transacts(summary),
    UseGuards(LargeBodyBacklogGuard),
    ApiConsumes('application/json', 'text/tsv', 'text/csv'),
    ApiBody({ type: Object }),
  );
}

@ApiTags('GDC and Gen3')
@Controller(`${GDC_PATH}/:program/:code`)
export class TransactionsController {
  constructor(
    private readonly bodies: Bodies,
    private readonly transactions: TransactionsService,
    private readonly mappings: XmlMappings,
  ) {}

  @Post(ENTITIES_OR_BULK)
  @TakesEntities('Create entities')
  create(
    @Req() request: Request,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.write('create', request, query, reply);
  }

  @Put(ENTITIES_OR_BULK)
  @TakesEntities('Create or update entities')
  upsert(
    @Req() request: Request,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.write('upsert', request, query, reply);
  }

  @Patch(ENTITIES)
  @TakesEntities('Update entities without repeating their required properties')
  patch(
    @Req() request: Request,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.write('patch', request, query, reply);
  }

  @Put(['xml/:kind/bcr', 'xml/:kind/bcr/_dry_run'])
  @Transacts('Create or update entities from BCR XML')
  @UseGuards(LargeBodyBacklogGuard)
  @ApiParam({ name: 'kind', enum: BCR_KINDS })
  @ApiConsumes('application/xml')
  @ApiBody({ type: String })
  async convert(
    @Req() request: Request,
    @Param('kind', KindPipe) kind: BcrKind,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const form = {
      name: headerText(request.headers['x-document-name']),
      mapping: await this.mappings.yaml(kind),
      projectCode: request.project.code,
      charset: charsetOf(request.headers),
    };
    const wish: Wish = { ...wishOf(request, query), intent: 'upsert', form };
    // XML names its own encoding, so the body is passed on as bytes.
    const started = await this.bodies.large(
      request,
      (body) => this.transactions.start(request, wish, body),
      () => true,
    );
    await this.answer(request, started, query, reply);
  }

  @Delete(['entities/:ids', 'entities/_dry_run/:ids', 'entities/:ids/_dry_run'])
  @Transacts('Delete entities, or clear some of their properties')
  async delete(
    @Req() request: Request,
    @Param('ids') ids: string,
    @Query() { fields, ...query }: DeleteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    if (fields?.length === 0)
      throw invalidInput('invalid_request', [{ at: 'fields', message: 'It names no property.' }]);
    const wish: Wish = {
      ...wishOf(request, query),
      intent: fields ? 'clear' : 'delete',
      fields,
      form: 'documents',
    };
    const body = Buffer.from(JSON.stringify([documentOfIds(ids.split(','))]));
    await this.answer(request, await this.transactions.start(request, wish, body), query, reply);
  }

  @Post(COMMIT)
  @Transacts('Check a dry run afresh and commit it')
  async commit(
    @Req() request: Request,
    @Param('transaction', SerialPipe) id: number,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    await this.answer(
      request,
      await this.transactions.commitDryRun(request, id, query.async),
      query,
      reply,
    );
  }

  @Put(COMMIT)
  @Transacts('Check a dry run afresh and commit it')
  commitByPut(
    @Req() request: Request,
    @Param('transaction', SerialPipe) id: number,
    @Query() query: WriteQuery,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    return this.commit(request, id, query, reply);
  }

  private async write(
    intent: Intent,
    request: Request,
    query: WriteQuery,
    reply: FastifyReply,
  ): Promise<void> {
    const { headers } = request;
    const common = wishOf(request, query);
    const name = headerText(headers['x-document-name']);
    const form = common.bulk ? 'bulk' : { name, format: formatOf(headers['content-type']) };
    const started = await this.bodies.large(request, (body) =>
      this.transactions.start(request, { ...common, intent, form }, body),
    );
    await this.answer(request, started, query, reply);
  }

  private async answer(
    { project }: Tenant,
    started: Started,
    query: WriteQuery,
    reply: FastifyReply,
  ): Promise<void> {
    const finished = query.async ? undefined : await this.transactions.finish(project.id, started);
    const pending = query.async
      ? { code: 200, message: 'Transaction submitted.' }
      : { code: 202, message: 'The transaction is still running. Follow it in transaction_log.' };
    const body = finished
      ? envelopeOf(finished, project.project_id)
      : { ...pending, transaction_id: started.id };
    await reply.status(body.code).send(body);
  }
}

/** Node reads a header as Latin-1, and clients send UTF-8. */
function headerText(header: string | string[] | undefined): string | null {
  if (header === undefined) return null;
  const bytes = Buffer.from(String(header), 'latin1');
  return isUtf8(bytes) ? bytes.toString() : String(header);
}

function wishOf(request: Request, query: WriteQuery): Omit<Wish, 'intent' | 'form'> {
  const route = request.routeOptions.url ?? '';
  return {
    dryRun: route.includes('/_dry_run'),
    bulk: route.includes('/bulk'),
    dialect: dialectOf(request),
    queued: query.async,
  };
}
