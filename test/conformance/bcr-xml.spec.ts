import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bcrKindOf } from '#gdc';
import { putXml } from '../support/bcr-xml.js';
import { Client, ok } from '../support/client.js';
import { registerFolder } from '../support/gdc-dictionaries.js';
import { GdcTenant } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

const read = (name) => readFileSync(join(root, 'gdc-search', 'bcr-xml', `${name}.xml`));

function countsIn({ entities }) {
  const counts = {};
  for (const { type } of entities) counts[type] = (counts[type] ?? 0) + 1;
  return counts;
}

let settings, site;

beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
});

afterAll(async () => {
  await site?.stop();
  removeData(settings);
});

describe.each([
  ['genomics', undefined, 'Lung Adenocarcinoma- Not Otherwise Specified (NOS)'],
  ['GDC 1.13.0', 'gdc-dictionary-older', 'Adenocarcinoma, NOS'],
  ['GDC 3.0.3', 'gdc-dictionary', 'Adenocarcinoma, NOS'],
])('under %s', (_, folder, diagnosis) => {
  let tenant: GdcTenant;

  beforeAll(async () => {
    const admin = await Client.signIn(site.admin);
    const registered =
      folder && (await registerFolder(admin, join(root, 'gdc', folder, 'schemas')));
    tenant = await GdcTenant.create(admin, { dictionary: registered?.name ?? 'genomics' });
  });

  test.each([
    ['TCGA-AR-A1AR', { sample: 2, portion: 2, analyte: 5, aliquot: 11, slide: 1 }],
    ['TCGA-3C-AAAU', { sample: 2, portion: 2, analyte: 3, aliquot: 7, slide: 1 }],
    ['TCGA-AR-A0TQ', { sample: 2, portion: 4, analyte: 7, aliquot: 14, slide: 2 }],
  ])('%s gives its counts, and changes nothing the second time', async (barcode, counts) => {
    const file = read(`biospecimen.${barcode}`);
    expect(bcrKindOf(file)).toBe('biospecimen');
    const first = await ok(putXml(tenant, 'biospecimen', file));
    expect(countsIn(first)).toEqual({ case: 1, ...counts });
    expect(first.created_entity_count).toBe(first.entities.length);
    expect(await tenant.stored(barcode)).toMatchObject({ primary_site: 'Breast' });
    expect(await tenant.stored(`${barcode}-01A`)).toMatchObject({ tissue_type: 'Tumor' });

    const before = await tenant.records('limit=1000');
    const second = await ok(putXml(tenant, 'biospecimen', file));
    expect(second.entities.map(({ id }) => id)).toEqual(first.entities.map(({ id }) => id));
    expect(await tenant.records('limit=1000')).toEqual(before);
  });

  test('the clinical files load once their case exists', async () => {
    const [short, full] = ['.no-follow-up', ''].map((end) => read(`clinical.TCGA-49-AAR3${end}`));
    const early = await putXml(tenant, 'clinical', full);
    expect(early.status).toBe(400);
    expect(early.body.entities[0].errors[0].message).toMatch(
      /^Line 30: No case with submitter_id "TCGA-49-AAR3".* biospecimen file first/,
    );

    const site = { primary_site: 'Bronchus and lung', disease_type: 'Not Reported' };
    await tenant.write(tenant.aCase('TCGA-49-AAR3', site));
    const drugs = async () =>
      (await tenant.stored('TCGA-49-AAR3_treatment_1')).treatment_or_therapy;
    const loaded = await ok(putXml(tenant, 'clinical', short));
    expect(countsIn(loaded)).toEqual({ demographic: 1, diagnosis: 1, exposure: 1, treatment: 2 });
    expect(await drugs()).toBe('no');
    expect((await ok(putXml(tenant, 'clinical', full))).updated_entity_count).toBe(5);
    expect(await drugs()).toBe('yes');
    expect(await tenant.stored('TCGA-49-AAR3_demographic')).toMatchObject({
      gender: 'male',
      race: 'black or african american',
      vital_status: 'Alive',
      days_to_birth: -25469,
    });
    expect(await tenant.stored('TCGA-49-AAR3_diagnosis')).toMatchObject({
      primary_diagnosis: diagnosis,
      morphology: '8140/3',
      tissue_or_organ_of_origin: 'Upper lobe, lung',
      ajcc_pathologic_stage: 'Stage IIB',
      age_at_diagnosis: 25469,
      days_to_last_follow_up: 1893,
    });
  });

  test.each([
    ['omf.TCGA-RW-A68A', 'clinical', 'other-malignancy form'],
    ['omf.TCGA-RW-A68A', 'biospecimen', 'other-malignancy form'],
    ['clinical.TCGA-49-AAR3', 'biospecimen', 'Send it to xml/clinical/bcr'],
    ['biospecimen.TCGA-3C-AAAU', 'clinical', 'Send it to xml/biospecimen/bcr'],
  ])('%s is refused as %s', async (name, kind, reason) => {
    const { status, body } = await putXml(tenant, kind, read(name));
    expect([status, body.message]).toEqual([400, expect.stringContaining(reason)]);
  });
});
