import { notFound } from '#contracts';
import type { Transaction } from '#platform';
import { hashSecret } from './client-secret.js';
import { ClientEntity } from './client.entity.js';

export const WITH_GRANTS = { grants: { project: { parent: true } } };

export function findClient({ manager }: Transaction, id: string): Promise<ClientEntity | null> {
  return manager.findOne(ClientEntity, { where: { id }, relations: WITH_GRANTS });
}

export async function requireClient(tx: Transaction, id: string): Promise<ClientEntity> {
  const client = await findClient(tx, id);
  if (!client) throw notFound(`client ${JSON.stringify(id)}`);
  return client;
}

export async function insertClient(
  { manager }: Transaction,
  client: Pick<ClientEntity, 'id' | 'name' | 'admin'>,
  secret: string,
): Promise<void> {
  await manager.insert(ClientEntity, {
    ...client,
    status: 'active',
    secretHash: hashSecret(secret),
    tokenEpoch: 1,
    createdAt: new Date(),
  });
}
