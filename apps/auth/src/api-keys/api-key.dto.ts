import { ApiProperty } from '@nestjs/swagger';
import { NumberField } from '#platform';

export class Expiry {
  @NumberField({ optional: true, description: 'The seconds until it expires.' })
  expires_in?: number;
}

export class CredentialsFile {
  @ApiProperty({ description: 'Shown once. Only its hash is kept.' }) api_key!: string;
  @ApiProperty({ format: 'uuid' }) key_id!: string;
}

class ApiKeyView {
  @ApiProperty({ description: 'The `key_id`.' }) jti!: string;
  @ApiProperty({ description: 'When it expires, in Unix seconds.' }) exp!: number;
}

export class ApiKeyList {
  @ApiProperty({ type: [ApiKeyView] }) jtis!: ApiKeyView[];
}

export class KeyExchange {
  @ApiProperty() api_key!: string;
}

export class AccessToken {
  @ApiProperty() access_token!: string;
}
