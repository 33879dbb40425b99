import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import { GDC_PREFIXES } from '#platform';

const PAGE = fileURLToPath(new URL('page', import.meta.url));
// The build copies these, since a production install lacks the packages that they come from.
const LIBRARIES = fileURLToPath(new URL('../../../../graphiql', import.meta.url));

const FILES = {
  'start.js': PAGE,
  'page.css': PAGE,
  'graphiql.min.js': LIBRARIES,
  'graphiql.min.css': LIBRARIES,
  'react.production.min.js': LIBRARIES,
  'react-dom.production.min.js': LIBRARIES,
};

// The page holds a token and shows records. GraphiQL's fonts and icons are inside its style sheet.
const HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    'font-src data:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'referrer-policy': 'no-referrer',
};

export async function serveGraphiql(app: NestFastifyApplication): Promise<void> {
  await app.register(async (pages: FastifyInstance) => {
    await pages.register(fastifyStatic, { serve: false });
    for (const prefix of GDC_PREFIXES)
      pages.get(`${prefix}/graphiql`, (_, reply) =>
        reply.headers(HEADERS).sendFile('index.html', PAGE),
      );
    for (const [name, folder] of Object.entries(FILES))
      pages.get(`/graphiql/${name}`, (_, reply) => reply.sendFile(name, folder));
  });
}
