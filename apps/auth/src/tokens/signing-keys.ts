import { createPrivateKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import type { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { SignJWT } from 'jose';
import type { JWK, JWTPayload } from 'jose';
import { IsNull, MoreThan } from 'typeorm';
import { MS_PER_DAY } from '#formats';
import { Actions, Database, Lifetime, TOKEN_ALGORITHM } from '#platform';
import type { Actor, Transaction } from '#platform';
import { AuthSettings } from '../auth-settings.js';
import { SigningKeyEntity } from './signing-key.entity.js';

const CURRENT = { retiredAt: IsNull() };

/** One key signs. A retired key is published until the last token that it signed has expired. */
@Injectable()
export class SigningKeys implements OnModuleInit {
  private opened?: { id: string; privateKey: KeyObject };

  constructor(
    private readonly database: Database,
    private readonly actions: Actions,
    private readonly lifetime: Lifetime,
    private readonly settings: AuthSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.rotateIfDue();
    this.lifetime.every(3600, 'Rotating the signing key', () => this.rotateIfDue());
  }

  async sign(tx: Transaction, claims: JWTPayload): Promise<string> {
    const key = await tx.manager.findOneByOrFail(SigningKeyEntity, CURRENT);
    if (this.opened?.id !== key.id) this.opened = { id: key.id, privateKey: this.open(key) };
    return new SignJWT(claims)
      .setProtectedHeader({ alg: TOKEN_ALGORITHM, typ: 'JWT', kid: key.id })
      .sign(this.opened.privateKey);
  }

  async published(): Promise<JWK[]> {
    const oldestInUse = new Date(Date.now() - this.settings.tokenLifetimeSeconds * 1000);
    const keys = await this.database.acrossProjects(({ manager }) =>
      manager.findBy(SigningKeyEntity, [CURRENT, { retiredAt: MoreThan(oldestInUse) }]),
    );
    return keys.map(({ id, publicJwk }) => ({
      ...publicJwk,
      kid: id,
      alg: TOKEN_ALGORITHM,
      use: 'sig',
    }));
  }

  rotate(actor: Actor): Promise<string> {
    return this.database.acrossProjects(async (tx) => {
      await tx.lock('signing keys');
      return this.actions.perform(
        tx,
        actor,
        () => this.replaceCurrent(tx),
        (kid) => ({ action: 'signing_key.rotated', details: { kid } }),
      );
    });
  }

  private async rotateIfDue(): Promise<void> {
    await this.database.acrossProjects(async (tx) => {
      await tx.lock('signing keys');
      const key = await tx.manager.findOneBy(SigningKeyEntity, CURRENT);
      const young =
        key && Date.now() - key.createdAt.getTime() < this.settings.signingKeyDays * MS_PER_DAY;
      if (!young || !this.canOpen(key)) await this.replaceCurrent(tx);
    });
  }

  private async replaceCurrent({ manager }: Transaction): Promise<string> {
    const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const passphrase = this.settings.signingKeySecret;
    const id = randomUUID();
    await manager.update(SigningKeyEntity, CURRENT, { retiredAt: new Date() });
    await manager.insert(SigningKeyEntity, {
      id,
      publicJwk: publicKey.export({ format: 'jwk' }),
      encryptedPrivateKey: privateKey
        .export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase })
        .toString(),
      createdAt: new Date(),
    });
    return id;
  }

  private open({ encryptedPrivateKey }: SigningKeyEntity): KeyObject {
    return createPrivateKey({
      key: encryptedPrivateKey,
      passphrase: this.settings.signingKeySecret,
    });
  }

  /** False after the operator has changed the secret, which calls for a new key. */
  private canOpen(key: SigningKeyEntity): boolean {
    try {
      this.open(key);
      return true;
    } catch {
      return false;
    }
  }
}
