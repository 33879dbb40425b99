import { Controller, Get, Header, HttpCode, Post, Query, Req, Res } from '@nestjs/common';
import {
  ApiBasicAuth,
  ApiBody,
  ApiConsumes,
  ApiOkResponse,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiTags,
} from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal, TOKEN_ISSUER } from '#contracts';
import { Bodies, Public, ReadsOwnBody, addressOf, basicCredentials, textOrQuoted } from '#platform';
import { gen3IssuerOf } from './gen3-issuer.js';
import { TokensService } from './tokens.service.js';

// The realm is the Tissue Directory's, since some HTTP clients pick their credentials by it.
const BASIC_CHALLENGE = 'Basic realm="biobankinguk", charset="UTF-8"';
const WRONG_CREDENTIALS =
  'The client id and secret are missing or wrong, or the client is not active.';

class OAuthRequest {
  @ApiProperty({ enum: ['client_credentials'] }) grant_type!: string;
  @ApiPropertyOptional() client_id?: string;
  @ApiPropertyOptional() client_secret?: string;
}

class OAuthToken {
  @ApiProperty() access_token!: string;
  @ApiProperty({ enum: ['Bearer'] }) token_type!: string;
  @ApiProperty() expires_in!: number;
}

interface OAuthError {
  error: string;
  error_description: string;
}

@ApiTags('Tokens')
@Controller()
export class TokensController {
  constructor(
    private readonly tokens: TokensService,
    private readonly bodies: Bodies,
  ) {}

  @Get('token')
  @Public()
  @Header('cache-control', 'no-store')
  @ApiBasicAuth()
  @ApiOperation({ summary: 'Get a token; the body is the JWT itself' })
  @ApiOkResponse({ content: { 'text/plain': { schema: { type: 'string' } } } })
  async plain(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const login = { address: addressOf(request), issuer: TOKEN_ISSUER };
    const issued = await this.tokens.issue(basicCredentials(request), login);
    if (issued) return textOrQuoted(issued.token, request, reply);
    reply.header('www-authenticate', BASIC_CHALLENGE);
    throw new Refusal('unauthenticated', 'invalid_client', WRONG_CREDENTIALS);
  }

  @Post('api/v1/oauth/token')
  @HttpCode(200)
  @Public()
  @ReadsOwnBody()
  @Header('cache-control', 'no-store')
  @ApiOperation({ summary: 'Get a token by the OAuth 2 client credentials grant' })
  @ApiConsumes('application/x-www-form-urlencoded')
  @ApiBody({ type: OAuthRequest })
  @ApiOkResponse({ type: OAuthToken })
  oauth(
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<OAuthToken | OAuthError> {
    return this.grant(request, reply, TOKEN_ISSUER);
  }

  @Post('user/oauth2/token')
  @HttpCode(200)
  @Public()
  @ReadsOwnBody()
  @Header('cache-control', 'no-store')
  @ApiOperation({ summary: "Get a token by the same grant, as Gen3's clients ask for it" })
  @ApiQuery({ name: 'grant_type', required: false, enum: ['client_credentials'] })
  @ApiConsumes('application/x-www-form-urlencoded')
  @ApiBody({ type: OAuthRequest, required: false })
  @ApiOkResponse({ type: OAuthToken })
  gen3(
    @Query('grant_type') grantType: unknown,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<OAuthToken | OAuthError> {
    return this.grant(request, reply, gen3IssuerOf(request), grantType);
  }

  private async grant(
    request: FastifyRequest,
    reply: FastifyReply,
    issuer: string,
    grantTypeInQuery?: unknown,
  ): Promise<OAuthToken | OAuthError> {
    const form = new URLSearchParams((await this.bodies.small(request)).toString());
    const grantType = form.get('grant_type') ?? grantTypeInQuery;
    if (grantType !== 'client_credentials') {
      reply.status(400);
      const error = grantType ? 'unsupported_grant_type' : 'invalid_request';
      return { error, error_description: 'Send a form with grant_type=client_credentials.' };
    }
    const inForm = { id: form.get('client_id') ?? '', secret: form.get('client_secret') ?? '' };
    const login = { address: addressOf(request), issuer };
    const issued = await this.tokens.issue(basicCredentials(request) ?? inForm, login);
    if (issued)
      return { access_token: issued.token, token_type: 'Bearer', expires_in: issued.seconds };
    reply.status(401).header('www-authenticate', BASIC_CHALLENGE);
    return { error: 'invalid_client', error_description: WRONG_CREDENTIALS };
  }
}
