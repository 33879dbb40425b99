import { Injectable } from '@nestjs/common';
import { SignJWT } from 'jose';
import { TOKEN_ISSUER } from '#contracts';
import { Database, TOKEN_ALGORITHM } from '#platform';
import type { Credentials } from '#platform';
import { AuthSettings } from '../auth-settings.js';
import { findClient } from '../clients/client-queries.js';
import { secretMatches } from '../clients/client-secret.js';
import { SigningKeys } from './signing-keys.js';

// More would push the token past the size that proxies allow for a header.
const MOST_ORGANISATIONS_CLAIMED = 300;

@Injectable()
export class TokensService {
  constructor(
    private readonly database: Database,
    private readonly keys: SigningKeys,
    private readonly settings: AuthSettings,
  ) {}

  /** Undefined unless the credentials are those of an active client. */
  async issue(
    credentials: Credentials | undefined,
  ): Promise<{ token: string; seconds: number } | undefined> {
    if (!credentials || credentials.id.includes('\0')) return undefined;
    return this.database.acrossProjects(async (tx) => {
      const client = await findClient(tx, credentials.id);
      if (client?.status !== 'active' || !secretMatches(credentials.secret, client.secretHash))
        return undefined;

      const key = await this.keys.current(tx);
      const seconds = this.settings.tokenLifetimeSeconds;
      const now = Math.floor(Date.now() / 1000);
      // ClientId and BiobankId are for Directory clients to read. Services look up the live grants.
      const organisations = client.grants
        .slice(0, MOST_ORGANISATIONS_CLAIMED)
        .map(({ projectId }) => String(projectId));
      const token = await new SignJWT({
        epoch: client.tokenEpoch,
        ClientId: client.id,
        BiobankId: organisations.length > 1 ? organisations : organisations[0],
      })
        .setProtectedHeader({ alg: TOKEN_ALGORITHM, typ: 'JWT', kid: key.id })
        .setIssuer(TOKEN_ISSUER)
        .setAudience(TOKEN_ISSUER)
        .setSubject(client.id)
        .setIssuedAt(now)
        // A minute early, for services whose clocks run behind.
        .setNotBefore(now - 60)
        .setExpirationTime(now + seconds)
        .sign(key.privateKey);
      return { token, seconds };
    });
  }
}
