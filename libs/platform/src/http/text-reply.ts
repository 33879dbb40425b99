import type { FastifyReply, FastifyRequest } from 'fastify';

/** Sets the reply's type and returns its body: plain text, or a JSON string for a client that takes only JSON. */
export function textOrQuoted(
  text: string,
  { headers }: FastifyRequest,
  reply: FastifyReply,
): string {
  const accept = headers.accept ?? '';
  const onlyJson = accept.includes('json') && !/\*\/\*|text\/(plain|\*)/.test(accept);
  reply.type(`${onlyJson ? 'application/json' : 'text/plain'}; charset=utf-8`);
  return onlyJson ? JSON.stringify(text) : text;
}
