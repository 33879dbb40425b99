import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { CliUser } from '../support/cli.js';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { KRAS_ID, maf } from '../support/maf.js';
import { errorsOf, upload } from '../support/uploads.js';
import { hasThePublicToItself } from '../support/public-turn.js';

hasThePublicToItself();

// The gene table is the whole site's, so it holds a gene that no other test has.
const GENE = 'ENSG99999999901';
const NO_CHANGE = { created: 0, updated: 0, unchanged: 5 };

let tenant: GdcTenant, user: CliUser, cases;

beforeAll(async () => {
  tenant = await GdcTenant.create(await sharedAdmin(), { role: 'steward' });
  cases = await tenant.write(
    ...['TCGA-AA-0001', 'C2', 'C3', 'C4'].map((name) => tenant.aCase(name)),
    entity('sample', 'S3', { cases: 'C3' }, { sample_type: 'Primary Tumor' }),
    entity('aliquot', 'A3', { samples: 'S3' }),
  );
  user = new CliUser();
  writeFileSync(user.path('admin.json'), process.env[`TEST_ADMIN_${globalThis.wayToRun}`]!);
  user.env.ACCESSION_CREDENTIALS = 'admin.json';
});
afterAll(() => user.remove());

test('a MAF finds its cases, and neither it nor its export changes anything again', async () => {
  const deletion = { Allele: '-', COSMIC: '', CANONICAL: '', Hugo_Symbol: 'SYN1', Gene: GENE };
  const file = maf([
    { case_id: randomUUID() },
    { Tumor_Sample_Barcode: 'C2', ...deletion },
    { Tumor_Sample_Barcode: 'S3' },
    { Tumor_Sample_Barcode: 'A3' },
    { Tumor_Sample_Barcode: 'unknown', case_id: cases[3] },
  ]);
  writeFileSync(user.path('a.maf.gz'), gzipSync(file));
  await user.json('validate a.maf.gz --dictionary genomics');
  await user.json(`submit a.maf.gz --project ${tenant.program}-${tenant.code} --commit`);

  const query = `{ case(order_by_asc: "submitter_id") { mutations { tumor_sample_barcode } }
    _mutation_count(ssm_id: "${KRAS_ID}") }`;
  const { data } = await ok(tenant.post('/v0/submission/graphql', { query }));
  expect(
    data.case.map(({ mutations }) => mutations.map((each) => each.tumor_sample_barcode).sort()),
  ).toEqual([['C2'], ['A3', 'S3'], ['unknown'], ['TCGA-AA-0001-01A-11D-A000-08']]);
  expect(data._mutation_count).toBe(4);

  const before = await tenant.records('type=mutation');
  await upload(tenant, file);
  expect(await tenant.commit()).toMatchObject(NO_CHANGE);
  const exported = await ok(tenant.get(`${tenant.path}/export?type=mutation&format=csv`));
  expect(await errorsOf(tenant, await upload(tenant, exported))).toEqual([]);
  expect(await tenant.commit()).toMatchObject(NO_CHANGE);
  expect(await tenant.records('type=mutation')).toEqual(before);
});

test('a row with no case, or with two, is refused at its barcode', async () => {
  const rows = [
    { Tumor_Sample_Barcode: 'TCGA-AA-0009-01A' },
    { case_id: cases[1], Tumor_Sample_Barcode: 'S3' },
    { Start_Position: 'x' },
  ];
  writeFileSync(user.path('b.maf'), maf(rows.map((row) => ({ ...row, Allele: 'G' }))));
  const { exit, stdout } = await user.run(
    `submit b.maf -p ${tenant.program}-${tenant.code} --dry-run`,
  );
  expect(exit).toBe(1);
  expect(stdout).toMatch(/M3 .*no case has "TCGA-AA-0009"/);
  expect(stdout).toMatch(/M4 .*more than one case/);
  expect(stdout).toMatch(/F5 .*not a whole number/);
  expect(stdout).toContain('; 3 errors');
});

test('an admin imports genes, and is told where a table is wrong', async () => {
  await upload(tenant, maf([{ Start_Position: '7', Hugo_Symbol: 'SYN2', Gene: '' }]));
  await tenant.commit();
  const commit = (await tenant.newestCommit()).number;
  await ok(tenant.post('/api/v1/search', { project: tenant.projectId, commit }));
  const set = await ok(tenant.post('/api/v1/sets', { type: 'gene', values: ['SYN2'] }));
  writeFileSync(
    user.path('genes.csv'),
    `gene_id,symbol,name,synonyms,start,note\n${GENE},SYN1,Synthetic gene,A|B,5,x\n${GENE}2,SYN2,,,,\n`,
  );
  expect(await user.json('dictionary import-genes genes.csv')).toEqual({
    genes: 2,
    ignored_columns: ['note'],
    warnings: [],
  });
  expect((await ok(tenant.get(`/genes/${GENE}`))).data).toMatchObject({
    name: 'Synthetic gene',
    synonyms: ['A', 'B'],
    gene_start: 5,
  });
  // The set was made while the gene went by its symbol.
  expect((await ok(tenant.get(`/api/v1/sets/${set.id}/members`))).items).toEqual([
    { id: `${GENE}2` },
  ]);
  const refused = await (
    await sharedAdmin()
  ).send('PUT', '/api/v1/genes', 'gene_id,symbol\nG1,2-Sep\n');
  expect(refused).toMatchObject({ status: 400, body: { errors: [{ at: 'row 2, column B' }] } });
});
