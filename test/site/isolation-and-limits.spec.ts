import { request } from 'node:http';
import { once } from 'node:events';
import { staging } from '#apps/staging';
import { Database, Lifetime, StagingPeer } from '#platform';
import { PrivateDictionaries } from '../../apps/staging/src/datasets/private-dictionaries.js';
import { eventually, ok } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { startInProcess } from '../support/in-process-site.js';
import { remove, sample, samples, submit } from '../support/payloads.js';
import { releasedStudy } from '../support/released-study.js';
import { Tenant } from '../support/tenant.js';
import { UnrulyTransport } from '../support/unruly-transport.js';
import { sampleTable, upload } from '../support/uploads.js';

describe('row-level security', () => {
  const INSTANCE_TABLES = [
    'migrations',
    'outbox',
    'unsent_audit_events',
    'idempotent_replies',
    'programs',
    'clients',
    'signing_keys',
    'api_keys',
    'dictionaries',
    'reserved_codings',
    'gene_table',
    'capture_kits',
    'xml_mappings',
    'dead_letters',
    // They belong to a client and can span projects. Each statement names the owner or viewer.
    'sets',
  ];
  const GRAPH_TABLES = [
    'record_keys',
    'record_links',
    'transactions',
    'data_files',
    'file_parts',
    'file_versions',
    'bam_headers',
    'fixed_pairs',
    'releases',
    'public_records',
    'subject_lists',
    'subjects',
  ];
  let site, mine, theirs, myGraph, deleted;
  beforeAll(async () => {
    site = await startInProcess();
    [mine, theirs] = [await Tenant.create(site.admin), await Tenant.create(site.admin)];
    for (const tenant of [mine, theirs]) {
      await tenant.stage(submit(samples('S', 5), sample('bad', { sex: '?' })));
      await upload(tenant, sampleTable(['U']), 'type=sample');
      await tenant.commit();
      await ok(tenant.get(`${tenant.path}/index?commit=1&wait=60`));
      // Only an older release writes to these.
      await site.sql(
        'search',
        `SET accession.project = ${tenant.id};
         INSERT INTO indexed_projects VALUES (${tenant.id}, '', '', false, 1, '', 0);
         INSERT INTO donors VALUES (${tenant.id}, gen_random_uuid(), '[]');
         INSERT INTO collections VALUES (gen_random_uuid(), ${tenant.id}, '', '', '', '', '{}');
         INSERT INTO collection_cells VALUES (gen_random_uuid(), ${tenant.id}, 1, 1, 0, '', '', '', '', '')`,
      );
    }
    deleted = await GdcTenant.create(site.admin);
    await ok(site.admin.send('DELETE', deleted.gdc));
    [myGraph] = await Promise.all([1, 2].map(() => releasedStudy(site.admin)));
  });
  afterAll(() => site.stop());

  test.each(['auth', 'intake', 'staging', 'search'])(
    "confines every table of %s that is not the instance's",
    async (service) => {
      const all = await site.sql(
        service,
        `SELECT relname FROM pg_class WHERE relkind IN ('r', 'p') AND NOT relispartition AND relnamespace = 'public'::regnamespace`,
      );
      const tables = all
        .map(({ relname }) => relname)
        .filter((name) => !INSTANCE_TABLES.includes(name));
      expect(tables.length).toBeGreaterThan(1);
      for (const table of tables) {
        const { id } =
          table === 'deleted_projects' ? deleted : GRAPH_TABLES.includes(table) ? myGraph : mine;
        const visible = (scope) =>
          site.sql(service, `${scope}; SELECT DISTINCT project_id FROM ${table}`);
        expect([table, await visible(''), await visible(`SET accession.project = ${id}`)]).toEqual([
          table,
          [],
          [{ project_id: id }],
        ]);
      }
    },
  );

  test.each([
    ['SELECT * FROM record_versions_bulk', /permission denied/],
    ['INSERT INTO record_versions_bulk (project_id) VALUES (2)', /permission denied/],
    ["UPDATE record_versions SET properties = '{}'", /permission denied/],
    ['DELETE FROM record_versions', /permission denied/],
    ['INSERT INTO changesets VALUES (gen_random_uuid(), 2, to_jsonb(1))', /row-level security/],
  ])('refuses: %s', async (statement, error) => {
    await expect(site.sql('staging', `SET accession.project = 1; ${statement}`)).rejects.toThrow(
      error,
    );
  });

  test('stores no client secret', async () => {
    await ok(
      site.admin.post('/api/v1/clients', { name: 'keyed' }, { 'idempotency-key': 'k' }),
    ).then(async ({ client_secret }) => {
      const stored = JSON.stringify([
        await site.sql('auth', 'TABLE clients'),
        await site.sql('auth', 'TABLE idempotent_replies'),
      ]);
      expect(stored).toContain('keyed');
      expect(stored).not.toContain(client_secret);
    });
  });

  test("a dataset's dictionary is removed in time, unless a commit used it", async () => {
    const { intake, staging: own } = site.environments;
    const peer = new StagingPeer({
      stagingUrl: intake.ACCESSION_STAGING_URL,
      serviceSecret: intake.ACCESSION_SERVICE_SECRET,
    } as any);
    const propose = (name, { id } = theirs) =>
      peer.proposeDictionary(id, {
        name,
        version: '1.0.0',
        types: {},
        code_lists: {},
        dataset: { main: 'a' },
      });
    const [current, past, unused, again] = await Promise.all(
      ['a', 'b', 'c', 'd', 'd'].map((name) => propose(name)),
    );
    await site.sql(
      'staging',
      `SET accession.project = ${theirs.id};
       UPDATE ledgers SET dictionary_hash = '${current}';
       UPDATE commits SET dictionary_hash = '${past}';
       UPDATE dictionaries SET created_at = now() - interval '31 days'`,
    );
    expect(await propose('d')).toBe(again);
    const another = await propose('c', mine);
    expect((await peer.dictionary(unused!)).name).toBe('c');

    const database = await Database.open(own.ACCESSION_DATABASE_URL!, staging.schema!, 'wait');
    await new PrivateDictionaries(database, new Lifetime(), new staging.settings() as any)
      .removeUnused()
      .finally(() => database.onApplicationShutdown());
    const kept = await site.sql('staging', 'SELECT hash FROM dictionaries WHERE owner > 0');
    expect(kept.map(({ hash }) => hash).sort()).toEqual([current, past, again, another].sort());
    const listed = await mine.all('/api/v1/dictionaries');
    expect(listed.map(({ name }) => name)).toEqual(['biobank', 'genomics']);
  });

  test('internal routes need the service secret, even for an admin', async () => {
    const { ACCESSION_AUTH_URL: auth, ACCESSION_SERVICE_SECRET: secret } = site.environments.intake;
    const status = async (headers) =>
      (await fetch(`${auth}/internal/projects`, { headers })).status;
    expect(await status({ authorization: site.admin.authorization })).toBe(403);
    expect(await status({ 'x-accession-service': secret })).toBe(200);
  });
});

test("a small submission passes another tenant's backlog", async () => {
  const transport = new UnrulyTransport();
  const site = await startInProcess({}, transport);
  const [flood, bank] = [await Tenant.create(site.admin), await Tenant.create(site.admin)];
  transport.hold('bulk');
  try {
    await ok(flood.post(`/submit/${flood.id}`, submit(samples('S', 2501))));
    await ok(
      flood.post(`/submit/${flood.id}`, submit(sample('small, but behind its own backlog'))),
    );
    expect(await bank.load(submit(sample('A')))).toMatchObject({ created: 1 });
    expect(await flood.all(`${flood.path}/submissions`)).toMatchObject([
      { processed: 0 },
      { processed: 0 },
    ]);
  } finally {
    await site.stop();
  }
});

describe('with tight limits', () => {
  let site, bank;
  beforeAll(async () => {
    site = await startInProcess({
      ACCESSION_MAX_BODY_BYTES: '2000',
      ACCESSION_REQUESTS_PER_SECOND: '30',
      ACCESSION_SEARCH_MAX_SECONDS: '0.001',
      ACCESSION_STAGING_EXPIRY_DAYS: String(4 / 86_400),
    });
  });
  afterAll(() => site.stop());
  beforeEach(async () => (bank = await Tenant.create(site.admin)));

  test('idle staging expires, deletes and all', async () => {
    await bank.load(submit(sample('A')));
    const { id } = await bank.stage(remove(sample('A')));
    await eventually(async () =>
      expect((await bank.get(`/status/${id}`)).body.status).toBe('Expired'),
    );
    const steward = await Tenant.join(site.admin, bank, 'steward');
    await steward.commit();
    expect(await steward.barcodes()).toEqual(['A']);
  });

  test('a body is refused one byte past the limit, with or without a length', async () => {
    const body = JSON.stringify(submit(sample('A')));
    expect((await bank.post(`/submit/${bank.id}`, body.padEnd(2000))).status).toBe(202);
    expect(await bank.post(`/submit/${bank.id}`, body.padEnd(2001))).toMatchObject({
      status: 413,
      body: { detail: expect.stringContaining('2000 bytes') },
    });

    const chunked = request(`${bank.url}/submit/${bank.id}`, {
      method: 'POST',
      headers: { authorization: bank.authorization, 'content-type': 'application/json' },
    });
    chunked.write(body);
    const [response] = await once(chunked.end(' '.repeat(2000)), 'response');
    expect(response.resume().statusCode).toBe(413);
  });

  test("the gateway refuses a search of the GDC's in the GDC's form", async () => {
    const large = await bank.post('/v0/cases', '{}'.padEnd(2001));
    expect([large.status, large.body]).toEqual([413, { message: expect.stringContaining('2000') }]);
    const replies = await Promise.all(Array.from({ length: 300 }, () => bank.get('/status')));
    const refused = replies.find(({ status }) => status === 429);
    expect(refused?.body).toEqual({ message: 'The limit is 30 requests a second.' });
    expect(refused?.headers.get('retry-after')).toBe('1');
  });

  test('a streamed page is held to the time limit of a search', async () => {
    const { status, body } = await bank.get('/files?return_type=manifest');
    expect([status, body.message]).toEqual([422, expect.stringContaining('0.001 seconds')]);
  });

  test('a client past its rate gets 429 with Retry-After, and its neighbour does not', async () => {
    const neighbour = await Tenant.create(site.admin);
    const replies = await Promise.all(Array.from({ length: 300 }, () => bank.get('/healthz')));
    expect(replies.filter(({ status }) => status === 200).length).toBeGreaterThanOrEqual(30);
    expect(replies.find(({ status }) => status === 429)?.headers.get('retry-after')).toBe('1');
    expect((await neighbour.get('/healthz')).status).toBe(200);
  });
});
