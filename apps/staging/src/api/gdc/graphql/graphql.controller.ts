import { Controller, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import {
  ApiBadRequestResponse,
  ApiBody,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#contracts';
import {
  AnyClient,
  Bodies,
  CurrentActor,
  GDC_PATH,
  Public,
  ReadsOwnBody,
  STATUS_OF,
} from '#platform';
import type { Actor } from '#platform';
import { StagingSettings } from '../../../staging-settings.js';
import { GraphqlService } from './graphql.service.js';
import { PublicSchema } from './public-schema.js';
import { errorTexts } from './query/query-errors.js';
import { parseJson, readRequest } from './query/read-request.js';

class GraphqlRequest {
  @ApiProperty({ example: '{ case(first: 1) { id submitter_id } }' }) query!: string;
  @ApiPropertyOptional({ type: Object, description: 'An object, its JSON as text, or null.' })
  variables?: object;
  @ApiPropertyOptional() operationName?: string;
}

@ApiTags('GDC and Gen3')
@Controller(GDC_PATH)
export class GraphqlController {
  constructor(
    private readonly graphql: GraphqlService,
    private readonly publicSchema: PublicSchema,
    private readonly bodies: Bodies,
    private readonly settings: StagingSettings,
  ) {}

  @Post('graphql')
  @HttpCode(200)
  @AnyClient()
  @ReadsOwnBody()
  @ApiOperation({ summary: "Query the live records and transactions of the caller's projects" })
  @ApiBody({ type: GraphqlRequest })
  @ApiOkResponse({ description: '`{data}`.', type: Object })
  @ApiBadRequestResponse({ description: '`{errors}`, each a string.', type: Object })
  async query(
    @CurrentActor() actor: Actor,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    try {
      const query = await this.bodies.large(request, (bytes) =>
        Promise.resolve(readRequest(parseJson(bytes, this.settings), this.settings)),
      );
      return { data: await this.graphql.answer(actor, query) };
    } catch (error) {
      const isCallers = error instanceof Refusal && ['invalid', 'too_large'].includes(error.kind);
      if (!isCallers) throw error;
      reply.status(STATUS_OF[error.kind]);
      return { data: null, errors: errorTexts(error) };
    }
  }

  @Get('getschema')
  @Public()
  @ApiOperation({ summary: "Introspect the GraphQL schema of the instance's default dictionary" })
  @ApiOkResponse({ description: '`{data: {__schema}}`.', type: Object })
  async schema(
    @Req() { headers }: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Buffer> {
    const { plain, gzipped } = await this.publicSchema.ofDefaultDictionary();
    reply.type('application/json; charset=utf-8').header('vary', 'accept-encoding');
    if (!/\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/i.test(String(headers['accept-encoding'])))
      return plain;
    reply.header('content-encoding', 'gzip');
    return gzipped;
  }
}
