import { Controller, Delete, Get, Header, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Refusal, invalidInput } from '#contracts';
import {
  AnyClient,
  Bodies,
  CurrentActor,
  Public,
  ReadsOwnBody,
  UuidPipe,
  addressOf,
} from '#platform';
import type { Actor } from '#platform';
import { GDC_TAG } from '../api/gdc/gdc.dto.js';
import { gen3IssuerOf } from '../tokens/gen3-issuer.js';
import { TokensService } from '../tokens/tokens.service.js';
import { AccessToken, ApiKeyList, CredentialsFile, Expiry, KeyExchange } from './api-key.dto.js';
import { ApiKeysService } from './api-keys.service.js';

const WRONG_KEY =
  'The API key is unknown, expired or revoked, or its client was suspended, revoked or given a new secret.';

/** The routes of Gen3's Fence, which has two names for them. */
@ApiTags(GDC_TAG)
@Controller(['user/credentials/api', 'user/credentials/cdis'])
export class ApiKeysController {
  constructor(
    private readonly keys: ApiKeysService,
    private readonly tokens: TokensService,
    private readonly bodies: Bodies,
  ) {}

  /** The body, in which Fence takes scopes, is not read: a key can do what its client can. */
  @Post()
  @HttpCode(200)
  @AnyClient()
  @ReadsOwnBody()
  @Header('cache-control', 'no-store')
  @ApiOperation({ summary: 'Create an API key for the caller; the reply is its credentials file' })
  @ApiOkResponse({ type: CredentialsFile })
  create(
    @CurrentActor() actor: Actor,
    @Query() query: Expiry,
    @Req() request: FastifyRequest,
  ): Promise<CredentialsFile> {
    return this.keys.create(actor, gen3IssuerOf(request), query.expires_in);
  }

  @Get()
  @AnyClient()
  @ApiOperation({ summary: "List the caller's API keys" })
  @ApiOkResponse({ type: ApiKeyList })
  list(@CurrentActor() actor: Actor): Promise<ApiKeyList> {
    return this.keys.list(actor);
  }

  @Delete(':key')
  @HttpCode(204)
  @AnyClient()
  @ApiOperation({
    summary: "Revoke one of the caller's API keys, and the tokens that came from it",
  })
  revoke(@CurrentActor() actor: Actor, @Param('key', UuidPipe) id: string): Promise<void> {
    return this.keys.revoke(actor, id);
  }

  @Post('access_token')
  @HttpCode(200)
  @Public()
  @ReadsOwnBody()
  @Header('cache-control', 'no-store')
  @ApiOperation({ summary: 'Get a token for an API key' })
  @ApiConsumes('application/json', 'application/x-www-form-urlencoded')
  @ApiBody({ type: KeyExchange })
  @ApiOkResponse({ type: AccessToken })
  async exchange(@Query() query: Expiry, @Req() request: FastifyRequest): Promise<AccessToken> {
    const login = {
      address: addressOf(request),
      issuer: gen3IssuerOf(request),
      seconds: query.expires_in,
    };
    const issued = await this.tokens.exchange(await this.keyIn(request), login);
    if (!issued) throw new Refusal('unauthenticated', 'invalid_api_key', WRONG_KEY);
    return { access_token: issued.token };
  }

  /** By the body's own look, since curl calls JSON a form. */
  private async keyIn(request: FastifyRequest): Promise<string> {
    const bytes = await this.bodies.small(request);
    const text = bytes.toString().trim();
    const key = text.startsWith('{')
      ? (this.bodies.parseJson(bytes) as { api_key?: unknown }).api_key
      : new URLSearchParams(text).get('api_key');
    if (key && typeof key === 'string') return key;
    const message = 'Send the credentials file as the body, or a form with api_key.';
    throw invalidInput('invalid_request', [{ at: 'api_key', message }]);
  }
}
