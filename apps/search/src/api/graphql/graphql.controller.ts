import { Controller, HttpCode, Post, Req, Res, UseFilters } from '@nestjs/common';
import {
  ApiBadRequestResponse,
  ApiBody,
  ApiOkResponse,
  ApiOperation,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { GraphQLError } from 'graphql';
import { Refusal } from '#contracts';
import { Bodies, MaybeClient, MessageFilter, ReadsOwnBody, STATUS_OF } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { GraphqlService } from './graphql.service.js';
import { readQuery } from './read-query.js';

const LONGEST_MESSAGE = 1000;
const IN_GRAPHQL_FORM = ['invalid', 'not_found', 'too_large', 'unprocessable'];

/** A message can quote a value of any length. */
function onWire(error: GraphQLError): object {
  return { ...error.toJSON(), message: error.message.slice(0, LONGEST_MESSAGE) };
}

@ApiTags('GDC search')
@Controller(['', 'v0'])
@UseFilters(MessageFilter)
export class GraphqlController {
  constructor(
    private readonly graphql: GraphqlService,
    private readonly bodies: Bodies,
  ) {}

  @Post('graphql')
  @HttpCode(200)
  @MaybeClient()
  @ReadsOwnBody()
  @ApiOperation({ summary: 'Query cases, files, genes and mutations, or change a set' })
  @ApiBody({ description: '`{query, variables, operationName}`.', type: Object })
  @ApiOkResponse({ description: '`{data, errors}`.', type: Object })
  @ApiBadRequestResponse({ description: '`{errors}`.', type: Object })
  async answer(
    @Req() request: AuthorisedRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<object> {
    const gone = new AbortController();
    reply.raw.once('close', () => reply.raw.writableFinished || gone.abort());
    try {
      const query = await this.bodies.large(request, (bytes) =>
        Promise.resolve(
          readQuery(this.bodies.parseJson(bytes), (text) =>
            this.bodies.parseJson(Buffer.from(text)),
          ),
        ),
      );
      const { data, errors } = await this.graphql.answer(request.actor, query, gone.signal);
      if (data === undefined) reply.status(400);
      return { data, errors: errors?.map(onWire) };
    } catch (error) {
      if (error instanceof GraphQLError) {
        reply.status(400);
        return { errors: [onWire(error)] };
      }
      if (!(error instanceof Refusal && IN_GRAPHQL_FORM.includes(error.kind))) throw error;
      reply.status(error.code === 'query_too_costly' ? 400 : STATUS_OF[error.kind]);
      return { errors: [onWire(new GraphQLError(error.message))] };
    }
  }
}
