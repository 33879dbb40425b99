import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import fc from 'fast-check';
import { AccessionClient, ApiError, Unreachable, allItems, dataOf } from './index.js';
import { isRepeatable, pauseMs } from './retry-rules.js';

const COMMITS = '/api/v1/projects/{project}/commits';
const commit = { params: { path: { project: 'A-B' } }, body: { mode: 'update' as const } };

let server, url, script, seen, tokens, tokenSeconds;

const reply =
  (status, body = {}, headers = {}) =>
  (response) =>
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
const hangUp = (response) => response.destroy();
const breakOff = (response) =>
  response.writeHead(200, { 'content-length': 99 }).write('{"a', () => response.destroy());
const client = (options = {}) =>
  new AccessionClient({ url: `${url}/`, client_id: 'id', client_secret: 's&=' }, options);

beforeAll(async () => {
  server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    if (request.url === '/api/v1/oauth/token') {
      if (new URLSearchParams(body).get('client_secret') !== 's&=') return reply(401)(response);
      return reply(200, { access_token: `t${++tokens}`, expires_in: tokenSeconds })(response);
    }
    const { authorization, 'idempotency-key': key } = request.headers;
    seen.push({ url: request.url, body, authorization, key });
    script.shift()(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
});
beforeEach(() => ([seen, tokens, tokenSeconds] = [[], 0, 3600]));
afterAll(() => server.close().closeAllConnections());

test.each([
  ['a lost reply', hangUp],
  ['half a reply', breakOff],
  ['a bad gateway', reply(502, '<html>')],
  ['a busy server', reply(429, {}, { 'retry-after': 0 })],
])('after %s, a write is sent again under the same key', async (_, fault) => {
  script = [fault, reply(202, { id: 'one' }), reply(202)];
  const { api } = client();
  expect(await dataOf(api.POST(COMMITS, commit))).toEqual({ id: 'one' });
  await api.POST(COMMITS, commit);
  expect(seen[1]).toEqual(seen[0]);
  expect(seen[2].key).not.toBe(seen[0].key);
});

test('a write that takes no key is not repeated once it may have arrived', async () => {
  script = [hangUp];
  await expect((client().api as any).POST('/submit/1')).rejects.toThrow(
    /may have been carried out/,
  );
  expect(seen).toHaveLength(1);
  expect(isRepeatable('POST', '/behind/a/proxy/api/v1/projects/A-B/uploads')).toBe(true);
  expect(isRepeatable('POST', '/api/v1/projects/A-B/commits/1/revert')).toBe(false);
});

test('a refusal is thrown as its problem, and a wait past the limit is not begun', async () => {
  const problem = { code: 'backlog_full', detail: 'Later.', request_id: 'r1' };
  script = [reply(429, problem, { 'retry-after': 600 }), reply(500, 'Oops')];
  const refusal = () =>
    client()
      .api.POST(COMMITS, commit)
      .catch((error) => error);
  const busy = await refusal();
  expect(busy).toBeInstanceOf(ApiError);
  expect(busy.problem).toMatchObject({ status: 429, ...problem });
  expect((await refusal()).problem).toMatchObject({ status: 500, code: 'unexpected_reply' });
  expect(seen).toHaveLength(2);
});

test('a token is shared, and renewed when it is refused or old', async () => {
  script = [reply(200), reply(200), reply(401), reply(200), reply(401), reply(401), reply(200)];
  const { api } = client();
  await Promise.all([api.GET('/api/v1/me'), api.GET('/api/v1/me')]);
  await api.GET('/api/v1/me');
  tokenSeconds = 0;
  await expect(api.GET('/api/v1/me')).rejects.toThrow(ApiError);
  await api.GET('/api/v1/me');
  expect(seen.map(({ authorization }) => authorization.at(-1)).join('')).toBe('1112234');
});

test('a payload is read again for a retry, and its own failure is not retried', async () => {
  script = [hangUp, reply(200)];
  const sender = client();
  const put = (open, onProgress?) =>
    sender.api.PUT('/api/v1/codings/{coding}', {
      params: { path: { coding: 'c' } },
      ...sender.sending({ size: 4, contentType: 'text/plain', open, onProgress }),
    });
  const progress: number[] = [];
  await put(
    () => [Buffer.from('ab'), Buffer.from('cd')],
    (sent) => progress.push(sent),
  );
  const failing = function* () {
    yield Buffer.from('ab');
    throw new Error('The disk has gone');
  };
  await expect(put(failing)).rejects.toThrow('The disk has gone');
  expect([progress, seen.map(({ body }) => body)]).toEqual([
    [2, 4, 2, 4],
    ['abcd', 'abcd'],
  ]);
});

test('a download that breaks off is an error, never a short file', async () => {
  script = [breakOff];
  const reader = client();
  const file = await reader.download((how) => reader.api.GET('/api/v1/me', how));
  await expect(buffer(file.bytes)).rejects.toThrow(Unreachable);
});

test('a list is read through its cursors', async () => {
  script = [reply(200, { items: [1], next: 'n' }), reply(200, { items: [2], next: null })];
  const { api } = client();
  expect(await allItems((query) => api.GET('/api/v1/clients', { params: { query } }))).toEqual([
    1, 2,
  ]);
  expect(seen[1].url).toContain('cursor=n');
});

test('a pause is bounded, and never shorter than Retry-After', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), fc.nat(100), (failures, seconds) => {
      for (const asked of [String(seconds), new Date(1000 * seconds).toUTCString()]) {
        expect(pauseMs(failures, asked, 0)).toBeGreaterThanOrEqual(Math.max(125, 1000 * seconds));
        expect(pauseMs(failures, asked, 0)).toBeLessThanOrEqual(Math.max(15_000, 1000 * seconds));
      }
    }),
  );
});
