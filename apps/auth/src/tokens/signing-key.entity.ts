import type { JWK } from 'jose';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('signing_keys')
export class SigningKeyEntity {
  @PrimaryColumn('text') id!: string;
  @Column('jsonb') publicJwk!: JWK;
  @Column('text') encryptedPrivateKey!: string;
  @Column('timestamptz') createdAt!: Date;
  /** Null for the one key that signs. */
  @Column('timestamptz', { nullable: true }) retiredAt!: Date | null;
}
