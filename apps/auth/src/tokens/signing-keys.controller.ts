import { Controller, Get, Post } from '@nestjs/common';
import { ApiCreatedResponse, ApiOperation, ApiProperty, ApiTags } from '@nestjs/swagger';
import type { JSONWebKeySet } from 'jose';
import { AdminOnly, CurrentActor, JWKS_PATH, Public } from '#platform';
import type { Actor } from '#platform';
import { SigningKeys } from './signing-keys.js';

class SigningKeyView {
  @ApiProperty() kid!: string;
}

@ApiTags('Tokens')
@Controller()
export class SigningKeysController {
  constructor(private readonly keys: SigningKeys) {}

  @Get(JWKS_PATH)
  @Public()
  @ApiOperation({ summary: 'Read the public keys that verify tokens' })
  async published(): Promise<JSONWebKeySet> {
    return { keys: await this.keys.published() };
  }

  @Post('api/v1/signing-keys')
  @AdminOnly()
  @ApiOperation({ summary: 'Start signing with a new key; existing tokens stay valid' })
  @ApiCreatedResponse({ type: SigningKeyView })
  async rotate(@CurrentActor() actor: Actor): Promise<SigningKeyView> {
    return { kid: await this.keys.rotate(actor) };
  }
}
