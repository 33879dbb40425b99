import { Injectable } from '@nestjs/common';
import { TOKEN_ISSUER } from '#contracts';
import { AuditTrail, Database } from '#platform';
import type { Credentials, Transaction } from '#platform';
import { ApiKeyEntity, keysInForce } from '../api-keys/api-key.entity.js';
import { AuthSettings } from '../auth-settings.js';
import { findClient, requireClient } from '../clients/client-queries.js';
import { hashSecret, secretMatches } from '../clients/client-secret.js';
import type { ClientEntity } from '../clients/client.entity.js';
import { SigningKeys } from './signing-keys.js';

// More would push the token past the size that proxies allow for a header.
const MOST_ORGANISATIONS_CLAIMED = 300;

export interface Login {
  address: string;
  issuer: string;
  /** Asks for a shorter life than the usual. */
  seconds?: number;
}

export interface IssuedToken {
  token: string;
  seconds: number;
}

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
    login: Login,
  ): Promise<IssuedToken | undefined> {
    if (!credentials || credentials.id.includes('\0')) return undefined;
    return this.database.acrossProjects(async (tx) => {
      const client = await findClient(tx, credentials.id);
      // An unknown id is not audited: it may be a secret typed into the wrong field.
      if (!client) return undefined;
      return this.answer(tx, client, secretMatches(credentials.secret, client.secretHash), login);
    });
  }

  /** Undefined unless the key is in force. It is looked up, so it outlives the key that signed it. */
  exchange(apiKey: string, login: Login): Promise<IssuedToken | undefined> {
    return this.database.acrossProjects(async (tx) => {
      const key = await tx.manager.findOneBy(ApiKeyEntity, { hash: hashSecret(apiKey) });
      if (!key) return undefined;
      const client = await requireClient(tx, key.clientId);
      const inForce = (await keysInForce(tx, client)).some(({ id }) => id === key.id);
      return this.answer(tx, client, inForce, login, key);
    });
  }

  private async answer(
    tx: Transaction,
    client: ClientEntity,
    proven: boolean,
    login: Login,
    key?: ApiKeyEntity,
  ): Promise<IssuedToken | undefined> {
    const admitted = proven && client.status === 'active';
    await this.audit.record(
      tx,
      { id: client.id, address: login.address },
      { action: admitted ? 'token.issued' : 'token.refused', details: { key: key?.id } },
    );
    if (!admitted) return undefined;

    const now = Math.floor(Date.now() / 1000);
    const seconds = Math.min(
      this.settings.tokenLifetimeSeconds,
      login.seconds ?? Infinity,
      key ? key.expiresAt.getTime() / 1000 - now : Infinity,
    );
    // ClientId and BiobankId are for Directory clients to read. Services look up the live grants.
    const organisations = client.grants
      .slice(0, MOST_ORGANISATIONS_CLAIMED)
      .map(({ projectId }) => String(projectId));
    const token = await this.keys.sign(tx, {
      epoch: client.tokenEpoch,
      key: key?.id,
      ClientId: client.id,
      BiobankId: organisations.length > 1 ? organisations : organisations[0],
      iss: login.issuer,
      aud: TOKEN_ISSUER,
      sub: client.id,
      iat: now,
      // A minute early, for services whose clocks run behind.
      nbf: now - 60,
      exp: now + seconds,
    });
    return { token, seconds };
  }
}
