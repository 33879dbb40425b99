import { randomBytes, randomUUID } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { Client, eventually, ok, sharedAdmin } from '../support/client.js';
import { SCANS, addScan, md5, untar } from '../support/downloads.js';
import { registerFiles } from '../support/gdc-dictionaries.js';
import { GdcTenant } from '../support/gdc.js';
import { hasThePublicToItself } from '../support/public-turn.js';
import { Tenant } from '../support/tenant.js';

hasThePublicToItself();

const DRS = '/ga4gh/drs/v1';
const LONG = randomBytes(50_000).toString('hex');
let admin, owner, other, anyone;
let open, index, closed, draft, note;

async function withSubject(dictionary) {
  const tenant = await GdcTenant.create(admin, { dictionary, role: 'steward' });
  await tenant.write({ type: 'subject', submitter_id: 'S', projects: { code: tenant.code } });
  return tenant;
}

async function release(name) {
  for (const step of ['review', 'submit']) await ok(owner.post(`${owner.path}/life/${step}`));
  await ok(owner.post(`${owner.path}/releases`, { name }));
  await owner.post(`${owner.path}/life/open`);
}

async function archive(path, init = {}) {
  const reply = await fetch(admin.url + path, init);
  const bytes = Buffer.from(await reply.arrayBuffer());
  const isPlain = reply.headers.get('content-type') === 'application/x-tar';
  return { headers: reply.headers, members: await untar(isPlain ? bytes : gunzipSync(bytes)) };
}

const posting = (ids, headers = {}) => ({ method: 'POST', headers, body: JSON.stringify({ ids }) });
const said = ({ status, body }) => [status, body.message ?? body];
const suspend = () => ok(admin.send('PATCH', owner.path, { suspended: true }));

beforeAll(async () => {
  admin = await sharedAdmin();
  anyone = admin.anonymous;
  const { name } = await registerFiles(admin, SCANS);
  [owner, other] = await Promise.all([withSubject(name), withSubject(name)]);
  open = await addScan(owner, 'open', LONG, { acl: ['open'] });
  const scans = { submitter_id: 'open' };
  index = await addScan(owner, 'index', 'i', {
    type: 'scan_index',
    scans,
    acl: [],
    access: 'open',
  });
  const unsafe = { file_name: '../é "x".dat', acl: ['phs1'], access: 'open' };
  closed = await addScan(owner, 'closed', 'secret', unsafe);
  [note] = await owner.write({ type: 'annotation', submitter_id: 'N', scans, notes: 'a\tb' });
  await ok(admin.send('PATCH', `${owner.path}/life`, { releasable: true }));
  await release('1.0');
  draft = await addScan(owner, 'draft', 'draft', { acl: ['open'] });
});

afterAll(suspend);

test('one file comes whole, in ranges, or as its headers alone', async () => {
  const headers = {
    'content-length': '100000',
    'content-md5': md5(LONG),
    'content-disposition': 'attachment; filename=open.dat',
    etag: `"${md5(LONG)}"`,
  };
  for (const [method, path, sent, body] of [
    ['GET', `/data/${open.toUpperCase()}`, undefined, LONG],
    ['HEAD', `/v0/data/${open}`, undefined, ''],
    ['POST', '/data/', { ids: [[open]] }, LONG],
  ]) {
    const reply = await anyone.send(method, path, sent);
    expect([reply.body, Object.fromEntries(reply.headers)]).toMatchObject([body, headers]);
  }
  const part = (range, tag = headers.etag) =>
    anyone.get(`/data/${open}`, { range, 'if-range': tag });
  const outline = ({ status, headers, body }) => [status, headers.get('content-range'), body];
  expect(outline(await part('bytes=5-9'))).toEqual([206, 'bytes 5-9/100000', LONG.slice(5, 10)]);
  expect(outline(await part('bytes=5-9', '"old"'))).toEqual([200, null, LONG]);
  expect(outline(await part('bytes=100000-'))).toEqual([
    416,
    'bytes */100000',
    { message: expect.stringContaining('100000 bytes') },
  ]);
});

test('a controlled file needs a role, and an unreleased one does not exist for others', async () => {
  expect(said(await owner.get(`/data/${closed}`))).toEqual([200, 'secret']);
  expect(said(await owner.get(`/data/${draft}`))).toEqual([200, 'draft']);
  const none = randomUUID();
  for (const outsider of [anyone, other]) {
    for (const path of ['/data', '/legacy/data?tarfile'])
      expect(said(await outsider.post(path, { ids: [open, closed] }))).toEqual([
        403,
        expect.stringContaining(`${closed} is controlled`),
      ]);
    for (const path of ['/data', '/manifest', '/history', '/files/versions', `${DRS}/objects`]) {
      const answer = async (id) =>
        JSON.stringify(said(await outsider.get(`${path}/${id}`))).replace(id, '');
      expect(await answer(draft)).toBe(await answer(none));
    }
  }
  expect((await anyone.get('/data/no-uuid')).status).toBe(404);
  expect(said(await anyone.post('/data', {}))).toEqual([400, expect.stringMatching(/^ids: /)]);
});

test("gdc-client's requests are answered as it needs", async () => {
  expect(await ok(anyone.post('//files/versions', { ids: [closed, draft] }))).toMatchObject([
    { id: closed, latest_id: closed, size: 6, version: '1', release: '1.0' },
    { id: draft, latest_id: draft },
  ]);
  const token = { 'x-auth-token': owner.authorization.split(' ')[1] };
  const { headers, members } = await archive('/data?tarfile', posting([closed], token));
  expect(headers.get('content-disposition')).toMatch(/^attachment; filename=[\w.]+\.tar$/);
  expect(Object.keys(members)).toEqual(['MANIFEST.txt', `${closed}/é "x".dat`]);
  expect((await archive('/data?compress', posting([note]))).members['annotations.txt']).toContain(
    `${note}\tN\tscan\t${open}\t`,
  );
});

test("the portal's form gives an archive with the indexes, and ends its cookie", async () => {
  const form = `ids=${open}&related_files=true&filename=cart.tar.gz&downloadCookieKey=k1&downloadCookiePath=/`;
  const { headers, members } = await archive('/v0/data', {
    method: 'POST',
    body: new URLSearchParams(form),
  });
  expect(members).toEqual({
    'MANIFEST.txt': expect.stringContaining(`${index}\t${index}/index.dat\t${md5('i')}\t1\t`),
    [`${open}/open.dat`]: LONG,
    [`${index}/index.dat`]: 'i',
  });
  expect(headers.get('content-disposition')).toBe('attachment; filename=cart.tar.gz');
  expect(headers.get('set-cookie')).toMatch(/^k1=; .*Max-Age=0; Path=\/$/);
  expect(await ok(anyone.get(`/manifest/${open}`))).toBe(
    `id\tfilename\tmd5\tsize\tstate\n${open}\topen.dat\t${md5(LONG)}\t100000\treleased\n`,
  );
});

// The server gives files their ids, so only an annotation can be made to share one.
test('an id that two projects hold gives each caller its own, and the public the released one', async () => {
  await addScan(other, 'theirs', 'x');
  const twin = { type: 'annotation', scans: { submitter_id: 'theirs' } };
  await other.write(
    { ...twin, id: note, submitter_id: 'twin' },
    { ...twin, id: open, submitter_id: 'T' },
  );
  const nameFor = async ({ authorization = '' }, query = '') => {
    const { members } = await archive(`/data/${note}${query}`, { headers: { authorization } });
    return members['annotations.txt'].split('\n')[1].split('\t')[1];
  };
  expect([await nameFor(other), await nameFor(owner), await nameFor(anyone)]).toEqual([
    'twin',
    'N',
    'N',
  ]);
  expect(said(await admin.get(`/data/${note}`))).toEqual([
    400,
    expect.stringContaining('project_id'),
  ]);
  expect(await nameFor(admin, `?project_id=${other.projectId}`)).toBe('twin');
  expect((await owner.get(`/data/${note}?project_id=${other.projectId}`)).status).toBe(404);
  expect(await ok(admin.get(`/data/${open}`))).toBe(LONG);
});

test('DRS describes the same files, alone and in bulk', async () => {
  expect(await ok(anyone.get(`${DRS}/service-info`))).toMatchObject({
    type: { artifact: 'drs', version: '1.4.0' },
  });
  const object = await ok(anyone.get(`${DRS}/objects/${open}`));
  expect(object).toMatchObject({
    self_uri: `drs://${new URL(admin.url).host}/${open}`,
    size: 100_000,
    checksums: [{ type: 'md5', checksum: md5(LONG) }],
  });
  expect(await ok(new Client(object.access_methods[0].access_url.url).get(''))).toBe(LONG);
  for (const [outsider, status_code] of [
    [anyone, 401],
    [other, 403],
  ])
    expect((await outsider.get(`${DRS}/objects/${closed}`)).body).toEqual({
      status_code,
      msg: expect.stringContaining('controlled'),
    });
  const bulk = { bulk_object_ids: [open, closed, draft] };
  expect(await ok(anyone.post(`${DRS}/objects`, bulk))).toEqual({
    summary: { requested: 3, resolved: 1, unresolved: 2 },
    resolved_drs_object: [object],
    unresolved_drs_objects: [
      { error_code: 401, object_ids: [closed] },
      { error_code: 404, object_ids: [draft] },
    ],
  });
  expect((await ok(anyone.send('OPTIONS', `${DRS}/objects`, bulk))).resolved_drs_object).toEqual([
    { drs_object_id: open, supported_types: ['None'] },
    await ok(anyone.send('OPTIONS', `${DRS}/objects/${closed}`)),
  ]);
  expect((await anyone.post(`${DRS}/objects`, {})).body.msg).toMatch(/^bulk_object_ids: /);
  expect((await owner.get(`${DRS}/objects/${closed}/access/s3`)).status).toBe(404);
});

test("a signed link serves one file with no header, is audited, and ends with its client's rights", async () => {
  const reader = await Tenant.join(admin, owner, 'reader');
  const client = `/api/v1/clients/${reader.credentials.client_id}`;
  const { url } = await ok(reader.get(`${DRS}/objects/${closed}/access/https`));
  const follow = (link) => new Client(link).get('');
  expect(said(await follow(url))).toEqual([200, 'secret']);
  for (const changed of [
    url.replace(closed, draft),
    url.replace(closed, `${closed},${draft}`),
    `${url}x`,
  ])
    expect(said(await follow(changed))).toEqual([403, expect.stringContaining('link')]);
  await eventually(async () =>
    expect(
      await admin.all(`${owner.path}/audit?actor=${reader.credentials.client_id}`),
    ).toContainEqual(
      expect.objectContaining({
        action: 'file.downloaded',
        details: expect.objectContaining({ file: closed, bytes: 6 }),
      }),
    ),
  );
  await ok(admin.send('DELETE', `${client}/grants/${owner.projectId}`));
  expect(said(await follow(url))).toEqual([403, expect.stringContaining('controlled')]);

  await ok(admin.send('PUT', `${client}/grants/${owner.projectId}`, { role: 'reader' }));
  const bulk = { bulk_object_access_ids: [{ bulk_object_id: draft, bulk_access_ids: ['https'] }] };
  const [link] = (await ok(reader.post(`${DRS}/objects/access`, bulk)))
    .resolved_drs_object_access_urls;
  expect([link.drs_object_id, await ok(follow(link.url))]).toEqual([draft, 'draft']);
  await ok(admin.post(`${client}/secret`));
  expect((await follow(link.url)).status).toBe(403);
});

test('a new version, or a change of access, shows with the next release, and the old file stays', async () => {
  const next = await addScan(owner, 'open', 'second', { acl: ['open'] });
  await owner.write({ type: 'scan', submitter_id: 'closed', acl: ['open'] });
  const latest = async (client) => (await ok(client.get(`/files/versions/${open}`)))[0];
  expect(await latest(owner)).toMatchObject({ latest_id: next, latest_release: [] });
  expect(await latest(anyone)).toMatchObject({ latest_id: open, latest_release: ['1.0'] });
  expect((await anyone.get(`/data/${closed}`)).status).toBe(403);

  await release('2.0');
  expect(await latest(anyone)).toEqual({
    ...{ id: open, filename: 'open.dat', version: '1', md5: md5(LONG), size: 100_000 },
    ...{ state: 'released', release: '1.0', latest_id: next, latest_filename: 'open.dat' },
    ...{ latest_version: '2', latest_md5: md5('second'), latest_size: 6 },
    ...{ latest_state: 'released', latest_release: ['2.0'] },
  });
  expect(await ok(anyone.get(`/history/${next}`))).toMatchObject([
    { uuid: open, version: '1', file_change: 'superseded', data_release: '1.0' },
    { uuid: next, version: '2', file_change: 'released', data_release: '2.0' },
  ]);
  for (const [id, content] of [
    [open, LONG],
    [next, 'second'],
    [closed, 'secret'],
  ])
    expect(await ok(anyone.get(`/data/${id}`))).toBe(content);
});

test('a suspended project serves nothing', async () => {
  await suspend();
  expect((await anyone.get(`/data/${index}`)).status).toBe(404);
  for (const member of [owner, admin])
    expect(said(await member.get(`/data/${index}`))).toEqual([
      403,
      expect.stringContaining('suspended'),
    ]);
});
