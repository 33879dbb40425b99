import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client, ok } from '../support/client.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { Tenant } from '../support/tenant.js';

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const read = (path) =>
  JSON.parse(readFileSync(join(root, 'directory', path), 'utf8').replace(/^\ufeff/, ''));
const entries = readdirSync(join(root, 'directory/payloads')).flatMap((file) =>
  read(`payloads/${file}`).map((entry, index) => ({ ...entry, file: file.slice(0, 2), index })),
);

/** The SNOMED CT ids that the payloads use, under the tag that their names give each. */
const TERMS = {
  disease: ['10058006', '10001005', '36155008', '119298005', '387732009'],
  body_organ: ['361317000', '1005009', '10028000'],
  treatment: ['10002003', '36147001'],
  extraction_procedure: ['25179006', '17636008'],
};

/** Records that the original passed and we fail. docs/compatibility.md gives the reasons. */
const CONTENT = {
  VALID6: 'sampleContentMethod',
  VALID9: 'sampleContentMethod',
  VALID10: 'sampleContentMethod',
  VALID11: 'sampleContentMethod',
};
const STRICTER = {
  'Post samples (sampleContentMethod)': CONTENT,
  'Post samples (sampleContent)': CONTENT,
  'Post samples (extractionProcedure)': {
    VALID2: 'extractionProcedure',
    VALID4: 'extractionProcedure',
  },
  'Post samples (extrationSite)': Object.fromEntries(
    [3, 4, 5, 6, 11, 12, 13, 15, 16, 19].map((number) => [`VALID${number}`, 'extractionSite']),
  ),
};

let settings, site, admin;
beforeAll(async () => {
  settings = {
    ...(await isolatedSettings()),
    ACCESSION_RULE_OPTIONS: 'preservation_for_tissue_only',
  };
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
  for (const [list, codes] of Object.entries(TERMS)) {
    await ok(
      admin.post(`/api/v1/dictionaries/biobank/code-lists/${list}`, ['value', ...codes].join('\n')),
    );
  }
});
afterAll(async () => {
  await site.stop();
  removeData(settings);
});

test('all 84 payloads are here', () => expect(entries).toHaveLength(84));

test.each(entries)(
  '$file #$index $name gets its status',
  async ({ body, assertedStatus, assertedBodyFragments }) => {
    const bank = await Tenant.create(admin);
    const reply = await bank.post(`/submit/${bank.id}`, body);
    // Where the original's test states no status, the contract's receipt checks allow the payload.
    expect(reply.status).toBe(assertedStatus ?? 202);
    for (const fragment of assertedBodyFragments)
      expect(JSON.stringify(reply.body)).toContain(fragment);
  },
);

test.each(entries.filter(({ file }) => file === '04'))(
  '$name passes the records marked VALID and fails the rest',
  async ({ name, body }) => {
    const errors = await (await Tenant.create(admin)).errorsOf(body);
    const stricter = STRICTER[name] ?? {};
    const markedInvalid = body.samples
      .map(({ sample }) => sample.barcode)
      .filter((barcode) => barcode.includes('INVAL'));
    const failed = new Set(errors.map(({ recordIdentifiers }) => recordIdentifiers.Barcode));
    expect([...failed].sort()).toEqual([...markedInvalid, ...Object.keys(stricter)].sort());
    for (const { recordIdentifiers, field } of errors) {
      if (recordIdentifiers.Barcode in stricter)
        expect(field).toBe(stricter[recordIdentifiers.Barcode]);
    }
  },
);

test.each([
  'MaterialType',
  'StorageTemperature',
  'PreservationType',
  'Sex',
  'SampleContentMethod',
  'TreatmentLocation',
  'AgeRange',
  'DonorCount',
])("%s has the original's ids and values", async (list) => {
  const ours = (await ok(admin.anonymous.get(`/api/${list}`))).map((item) => [
    item.Id,
    item.Value ?? item.Description,
  ]);
  expect(ours).toEqual(
    expect.arrayContaining(
      read(`reference/${list}.json`).map(({ id, value }) => [Number(id), value.trim()]),
    ),
  );
});
