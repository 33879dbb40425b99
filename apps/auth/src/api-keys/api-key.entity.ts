import { Column, Entity, MoreThan, PrimaryColumn } from 'typeorm';
import type { ClientAccess } from '#contracts';
import type { Transaction } from '#platform';

@Entity('api_keys')
export class ApiKeyEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') clientId!: string;
  /** Of the whole JWT. */
  @Column('text') hash!: string;
  /** Its client's when it was made, so that the key ends with that client's tokens. */
  @Column('integer') tokenEpoch!: number;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') expiresAt!: Date;
}

/** Newest first. */
export function keysInForce(
  { manager }: Transaction,
  { id, tokenEpoch }: Pick<ClientAccess, 'id' | 'tokenEpoch'>,
): Promise<ApiKeyEntity[]> {
  return manager.find(ApiKeyEntity, {
    where: { clientId: id, tokenEpoch, expiresAt: MoreThan(new Date()) },
    order: { createdAt: 'DESC' },
  });
}
