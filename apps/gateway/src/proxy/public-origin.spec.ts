import Fastify from 'fastify';
import { publicOrigin } from './public-origin.js';

const FORWARDED = { 'x-forwarded-host': 'Data.Example:443', 'x-forwarded-proto': 'https' };

async function originSeen(headers, { trustProxy = false, publicUrl = undefined }: any = {}) {
  const server = Fastify({ trustProxy });
  server.get('/', (request) => publicOrigin(request, publicUrl));
  return (await server.inject({ url: '/', headers: { host: 'inner:8080', ...headers } })).body;
}

test('only a trusted proxy can say where the site is', async () => {
  expect(await originSeen(FORWARDED)).toBe('http://inner:8080');
  expect(await originSeen(FORWARDED, { trustProxy: ['192.0.2.1'] })).toBe('http://inner:8080');
  expect(await originSeen(FORWARDED, { trustProxy: ['127.0.0.1'] })).toBe('https://data.example');
});

test('the setting wins', async () => {
  const settings = { trustProxy: ['127.0.0.1'], publicUrl: 'https://site.example' };
  expect(await originSeen(FORWARDED, settings)).toBe('https://site.example');
});

test.each([{ host: 'a b' }, { 'x-forwarded-proto': 'file' }])(
  '%j names no origin',
  async (headers) => {
    expect(await originSeen(headers, { trustProxy: ['127.0.0.1'] })).toBe('');
  },
);
