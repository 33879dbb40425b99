import { biospecimenXml, clinicalXml, idOf, lineOf, putXml } from '../support/bcr-xml.js';
import { eventually, ok, sharedAdmin } from '../support/client.js';
import { GdcTenant } from '../support/gdc.js';

const CLINICAL_MAPPING = '/api/v1/xml-mappings/clinical';
let admin, tenant: GdcTenant;

beforeAll(async () => {
  admin = await sharedAdmin();
  tenant = await GdcTenant.create(admin);
});

test('a file loads in two projects, and changes nothing the second time', async () => {
  const xml = biospecimenXml('A');
  const other = await GdcTenant.create(admin);
  await other.write({ type: 'center', code: '07' });
  const first = await ok(putXml(tenant, 'biospecimen', xml));
  const elsewhere = await ok(putXml(other, 'biospecimen', xml, '/'));
  expect(first.entities.map(({ id }) => id)).toEqual(
    ['A', 'A-0', 'A-0-11', 'A-0-11D', 'A-0-11D-A'].map(idOf),
  );
  expect(first.entities[4].warnings).toMatchObject([
    {
      keys: ['centers'],
      line: lineOf(xml, 'center_id'),
      message: expect.stringMatching(/No center.*left out/),
    },
  ]);
  expect(elsewhere.entities[4].warnings).toEqual([]);
  expect((await other.stored('A-0-11D-A')).centers).toHaveLength(1);

  const records = await tenant.records('limit=100');
  expect((await ok(putXml(tenant, 'biospecimen', xml))).created_entity_count).toBe(0);
  expect(await tenant.records('limit=100')).toEqual(records);
  expect(await tenant.newestCommit()).toMatchObject({ created: 0, updated: 0, unchanged: 5 });
});

test('errors name their lines, through the queue too', async () => {
  const samples = [{ is_ffpe: 'perhaps', sample_type: 'Primary Tumour' }, ...Array(50).fill({})];
  const xml = biospecimenXml('B', samples);
  const { status, body } = await putXml(tenant, 'biospecimen', xml);
  expect([status, body.entity_error_count]).toEqual([400, 1]);
  expect(body.entities[1].errors).toMatchObject([
    { message: `Line ${lineOf(xml, 'perhaps')}: is_ffpe "perhaps" is not yes, no, true or false.` },
    { line: lineOf(xml, 'Tumour'), suggestion: 'Primary Tumor' },
  ]);
});

test('a large file in a declared encoding is taken asynchronously', async () => {
  const xml = biospecimenXml('C', [{ freezing_method: 'Gelé' }]).replace('UTF-8', 'ISO-8859-1');
  const bytes = Buffer.from(`${xml}<!--${'-x'.repeat(150_000)}-->`, 'latin1');
  const { message } = await ok(putXml(tenant, 'biospecimen', bytes, '?async=true'));
  expect(message).toBe('Transaction submitted.');
  await eventually(async () => expect((await tenant.stored('C-0'))?.freezing_method).toBe('Gelé'));
});

test('an admin replaces a mapping, and a dry run commits what it showed', async () => {
  const xml = clinicalXml('D');
  const early = await putXml(tenant, 'clinical', xml);
  expect(early.body.entities[0].errors[0].message).toMatch(/^Line 4: No case .* file first\.$/);
  await tenant.write(tenant.aCase('D'));

  const { body: bundled } = await admin.get(CLINICAL_MAPPING);
  const replace = (yaml) =>
    admin.send('PUT', CLINICAL_MAPPING, yaml, { 'content-type': 'application/yaml' });
  const refused = await replace(bundled.replace('type: int', 'type: whole'));
  expect([refused.status, refused.body.detail]).toEqual([
    400,
    expect.stringContaining('types.demographic[0].properties.days_to_birth.type'),
  ]);

  // Other specs share the site, so the change touches only this patient.
  const mapped = `        cause_of_death: shared:bcr_patient_barcode[. = 'D']\n        gender:`;
  const replaced = await ok(replace(bundled.replace('        gender:', mapped)));
  expect((await ok(admin.get('/api/v1/xml-mappings'))).items[1]).toEqual(replaced);
  const dryRun = await ok(putXml(tenant, 'clinical', xml, '/_dry_run'));
  expect((await ok(admin.send('DELETE', CLINICAL_MAPPING))).replaced_at).toBeNull();
  expect((await admin.get(CLINICAL_MAPPING)).body).toBe(bundled);

  expect(await tenant.stored('D_demographic')).toBeUndefined();
  await ok(tenant.post(`${tenant.gdc}/transactions/${dryRun.transaction_id}/commit`));
  expect(await tenant.stored('D_demographic')).toMatchObject({ cause_of_death: 'D' });
  await eventually(async () => {
    const { items } = await ok(admin.get('/api/v1/audit?action=xml_mapping.replaced'));
    expect(items[0]?.details).toEqual({ kind: 'clinical', sha256: replaced.sha256 });
  });
});
