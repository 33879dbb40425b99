import type { FastifyRequest } from 'fastify';

export interface Credentials {
  id: string;
  secret: string;
}

export function basicCredentials({ headers }: FastifyRequest): Credentials | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const [id, ...secret] = Buffer.from(encoded ?? '', 'base64')
    .toString()
    .split(':');
  return id && secret.length > 0 ? { id, secret: secret.join(':') } : undefined;
}
