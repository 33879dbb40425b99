import { copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { eventually, ok } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';
import { startInProcess } from '../support/in-process-site.js';
import { Tenant } from '../support/tenant.js';
import { UnrulyTransport } from '../support/unruly-transport.js';
import {
  cohortWith,
  ended,
  findingsOf,
  loadFileSet,
  sampleTable,
  upload,
  zipOf,
} from '../support/uploads.js';

const BARCODES = Array.from({ length: 95 }, (_, row) => `B${100 + row}`);

const transport = new UnrulyTransport();
let site, bank;
beforeAll(async () => {
  const settings = {
    ACCESSION_CHUNK_OPERATIONS: '20',
    ACCESSION_MAX_PROJECT_BACKLOG: '50',
    ACCESSION_MAX_TRANSACTION_ENTITIES: '30',
    ACCESSION_MAX_UPLOAD_BYTES: '20000',
    ACCESSION_MESSAGE_ATTEMPTS: '2',
    ACCESSION_RESEND_AFTER_SECONDS: '2',
    ACCESSION_UPLOAD_RETENTION_DAYS: '0',
    ACCESSION_LOG_LEVEL: 'fatal',
  };
  site = await startInProcess(settings, transport);
});
afterAll(() => site.stop());
beforeEach(async () => (bank = await Tenant.create(site.admin)));

const filesOf = ({ id }) => site.folder.pathOf(`objects/uploads/${id}`);

/** Sends a file with no chunk checked, so that its reading waits after the second. */
async function stalled(tenant, route, file) {
  const release = transport.hold(`chunks.* submissions/${tenant.id}/`);
  const sent = await ok(tenant.post(`${tenant.path}/${route}`, file));
  await eventually(async () =>
    expect(await ok(tenant.get(`${tenant.path}/uploads/${sent.id}`))).toMatchObject({
      status: 'reading',
      submission: { processing: 'running', operations: 40, processed: 0 },
    }),
  );
  return { sent, release };
}

/** As when its replica has died, and the hold has run out. */
function orphan({ id }, more = '') {
  const sql = `UPDATE uploads SET attempt = attempt + 1, held_until = now() ${more} WHERE id = '${id}'`;
  return site.sql('intake', `SET accession.project = '*'; ${sql}`);
}

test('a reading that is taken up again goes on where it stopped, and a commit waits for it', async () => {
  const { sent, release } = await stalled(bank, 'uploads?type=sample', sampleTable(BARCODES));
  const { id } = await ok(bank.post(`${bank.path}/commits`, { mode: 'replace' }));
  await orphan(sent);
  // The first chunks are lost too, and must be asked for again at their own sizes.
  release(false);
  expect(await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).toMatchObject({ commit: 1 });
  expect((await ended(bank, sent)).submission).toMatchObject({
    operations: 95,
    passed: 95,
    errors: 0,
  });
  expect(await bank.barcodes()).toEqual(BARCODES);

  await eventually(() => expect(readdirSync(filesOf(bank))).toEqual([]));
  expect((await bank.get(`${bank.path}/submissions/1/report?format=xlsx`)).status).toBe(200);
});

test('a first load that names a record twice keeps one', async () => {
  await upload(bank, sampleTable(BARCODES.slice(0, 40)), 'type=sample');
  // As in a file with too many rows for the reader to compare.
  const project = site.folder.pathOf(`objects/submissions/${bank.id}`);
  const folder = `${project}/${readdirSync(project)[0]}`;
  for (const part of ['records', 'manifest'])
    copyFileSync(`${folder}/0.${part}`, `${folder}/1.${part}`);
  expect(await bank.commit()).toMatchObject({ created: 20 });
  expect(await bank.barcodes()).toEqual(BARCODES.slice(0, 20));
});

test('a file that turns out unreadable fails the commit that waits for it, and spares the rest', async () => {
  await upload(bank, sampleTable(['A']), 'type=sample');
  const rows = `${sampleTable(BARCODES)}${'D,'.repeat(8)}x\n`
    .replaceAll('\n', ',\n')
    .replace(',\n', ',colour\n');
  const { sent, release } = await stalled(bank, 'uploads?type=sample', rows);
  const { id } = await ok(bank.post(`${bank.path}/commits`, { mode: 'replace' }));
  release();
  expect((await ok(bank.get(`${bank.path}/changesets/${id}?wait=60`))).failure.code).toBe(
    'unreadable_upload',
  );
  expect((await ended(bank, sent)).submission.state).toBe('rejected');
  await bank.commit();
  expect(await bank.barcodes()).toEqual(['A']);
});

test('an unreadable file leaves the staging area when the ledger fails an earlier commit', async () => {
  const study = await Tenant.create(site.admin, { dictionary: undefined });
  await loadFileSet(study, cohortWith());
  await upload(study, 'visit_id,participant_id\n9001,P999\n', 'type=visit');
  const commit = () => ok(study.post(`${study.path}/commits`, { mode: 'update' }));
  const releaseCommit = transport.hold(`changesets.* ${study.id}$`);
  const first = await commit();
  await eventually(() => expect(JSON.stringify(transport.seen)).toContain(first.id));

  const rows = `participant_id,colour\n${BARCODES.join(',\n')},red\n`;
  const { sent, release } = await stalled(study, 'uploads?type=participant', rows);
  const { id } = await commit();
  release();
  await ended(study, sent);
  releaseCommit();
  const { failure } = await ok(study.get(`${study.path}/changesets/${id}?wait=60`));
  expect(failure.code).toBe('earlier_commit_failed');
  expect((await ended(study, sent)).submission.state).toBe('rejected');
});

test('a file also takes the place of what the file it replaces was to replace', async () => {
  await upload(bank, sampleTable(['A']), 'type=sample');
  await upload(bank, 'barcode,colour\n1,red', 'type=sample&replaces=1');
  await upload(bank, sampleTable(['B']), 'type=sample&replaces=2');
  await bank.commit();
  expect(await bank.barcodes()).toEqual(['B']);
});

test('a dry run, which holds up later commits, can be stopped', async () => {
  const route = 'uploads?type=sample&dry_run=true';
  const { sent, release } = await stalled(bank, route, sampleTable(BARCODES));
  await ok(bank.send('DELETE', `${bank.path}/submissions/1`));
  release();
  expect(await ended(bank, sent)).toMatchObject({
    failure: { code: 'withdrawn' },
    submission: { operations: 40 },
  });
});

test("a dataset's dry run is not done before its links are checked, and never passes unchecked", async () => {
  const study = await Tenant.create(site.admin, { dictionary: undefined });
  await loadFileSet(study, cohortWith());
  const properties = { visit_id: 9001, participant_id: 'P999' };
  const rehearse = async () => {
    const release = transport.hold(`changesets.* ${study.id}$`);
    const { number } = await ok(
      study.post(`${study.path}/submissions?dry_run=true`, {
        operations: [{ type: 'visit', properties }],
      }),
    );
    const read = (query = '') => ok(study.get(`${study.path}/submissions/${number}${query}`));
    await eventually(async () => expect((await read()).processed).toBe(1));
    expect((await read()).processing).toBe('running');
    return async () => {
      release();
      expect(await read('?wait=60')).toMatchObject({ processing: 'done', errors: 1 });
      return (await findingsOf(study, { submission: { number } }))[0].code;
    };
  };
  expect(await (await rehearse())()).toBe('orphan');

  const finish = await rehearse();
  const forget = `UPDATE ledgers SET dictionary_hash = NULL WHERE project_id = ${study.id}`;
  await site.sql('staging', `SET accession.project = '*'; ${forget}`);
  expect(await finish()).toBe('dictionary_changed');
});

test('a file that is lost, or ends each reading, fails visibly', async () => {
  const { sent, release } = await stalled(bank, 'uploads?type=sample', sampleTable(BARCODES));
  rmSync(`${filesOf(bank)}/${sent.id}`, { recursive: true });
  await orphan(sent, ', tries = 1');
  release();
  expect(await ended(bank, sent)).toMatchObject({
    status: 'failed',
    failure: { code: 'processing_failed' },
    submission: { state: 'rejected' },
  });
});

test('a file set can be withdrawn while it is read, and until then no other is taken', async () => {
  const study = await Tenant.create(site.admin, { dictionary: undefined });
  const zip = await zipOf(cohortWith());
  const { sent, release } = await stalled(study, 'dataset', zip);
  expect((await study.post(`${study.path}/dataset`, zip)).body.code).toBe('load_under_way');
  await ok(study.send('DELETE', `${study.path}/submissions/1`));
  release();
  expect(await ended(study, sent)).toMatchObject({
    failure: { code: 'withdrawn' },
    submission: { operations: 40 },
  });
  expect(await study.all(`${study.path}/commits`)).toEqual([]);
});

test('a file past a limit is refused, and the limit is named', async () => {
  expect(await bank.post(`${bank.path}/uploads`, 'x'.repeat(20_001))).toMatchObject({
    status: 413,
    body: { detail: expect.stringContaining('20000 bytes') },
  });
  const withoutLength = await fetch(`${bank.url}${bank.path}/uploads`, {
    method: 'POST',
    headers: { authorization: bank.authorization },
    body: new Blob(['x'.repeat(20_001)]).stream(),
    duplex: 'half',
  } as any);
  expect([
    withoutLength.status,
    existsSync(filesOf(bank)) && readdirSync(filesOf(bank))[0],
  ]).toEqual([413, false]);

  const study = await GdcTenant.create(site.admin);
  const cases = BARCODES.map((name) => `${name},${study.code}\n`).join('');
  expect(
    (await upload(study, `submitter_id,projects.code\n${cases}`, 'type=case')).failure,
  ).toMatchObject({
    code: 'too_many_operations',
    message: expect.stringContaining('30'),
  });
});
