import { Injectable } from '@nestjs/common';
import { SignJWT } from 'jose';
import { TOKEN_ISSUER } from '#contracts';
import { AuditTrail, Database, TOKEN_ALGORITHM } from '#platform';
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
    private readonly audit: AuditTrail,
    private readonly settings: AuthSettings,
  ) {}

  /** Undefined unless the credentials are those of an active client. */
  async issue(
    credentials: Credentials | undefined,
    address: string,
  ): Promise<{ token: string; seconds: number } | undefined> {
    if (!credentials || credentials.id.includes('\0')) return undefined;
    return this.database.acrossProjects(async (tx) => {
      const client = await findClient(tx, credentials.id);
      // An unknown id is not audited: it may be a secret typed into the wrong field.
      if (!client) return undefined;
      const admitted =
        client.status === 'active' && secretMatches(credentials.secret, client.secretHash);
      const action = admitted ? 'token.issued' : 'token.refused';
      await this.audit.record(tx, { id: client.id, address }, { action });
      if (!admitted) return undefined;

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
