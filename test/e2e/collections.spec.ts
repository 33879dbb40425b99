import { eventually, ok, sharedAdmin, unique } from '../support/client.js';
import {
  ASTHMA,
  BREAST_CANCER,
  diagnosis,
  remove,
  sample,
  samples,
  submit,
} from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => (bank = await Tenant.create(admin, { name: unique('Biobank Ü') })));

const titles = async (query = '') =>
  (await bank.collections(query)).items.map(({ title }) => title);

test('only members see exact counts, and the collections that are too small to publish', async () => {
  await bank.load(
    submit(samples('A', 6, { collectionName: 'A*' }), samples('B', 2, { collectionName: 'B' })),
  );
  const path = `${bank.path}/collections`;
  expect(await ok(bank.get(path))).toMatchObject({
    commit: 1,
    total: 2,
    items: [
      { name: 'A*', donors: 6, samples: 6, published: true },
      { name: 'B', donors: 2, samples: 2, published: false },
    ],
  });
  expect((await (await Tenant.create(admin)).get(path)).status).toBe(403);
  expect(await titles('q=a*')).toHaveLength(1);
  expect(await titles('material_type=D*')).toEqual([]);
});

test('samples become a collection with sample sets, counted by donor', async () => {
  const women = samples('F', 11, {
    sampleContent: ASTHMA,
    sex: 'Female',
    collectionName: 'Lung study',
  });
  const again = women.slice(0, 5).map((each) => ({
    ...each,
    barcode: `${each.barcode}b`,
    materialType: 'RNA',
    collectionName: 'LUNG STUDY',
  }));
  await bank.load(submit(women, again));

  const { total, items } = await bank.collections();
  const materials = [
    {
      material_type: 'DNA',
      storage_temperature: 'Other',
      preservation_types: [],
      share: '51 - 75%',
    },
    {
      material_type: 'RNA',
      storage_temperature: 'Other',
      preservation_types: [],
      share: '26 - 50%',
    },
  ];
  expect(total).toBe(1);
  expect(items[0]).toEqual({
    id: expect.any(String),
    title: expect.stringMatching(/^Lung study \(Asthma\)$/i),
    name: expect.stringMatching(/^Lung study$/i),
    disease: { code: ASTHMA, label: 'Asthma' },
    organisation: { id: bank.id, project_id: bank.projectId, name: expect.any(String) },
    donors: '11 - 100',
    materials,
    sample_sets: [
      { sex: 'Female', age_range: 'Adult (> 40 years)', donors: '11 - 100', materials },
    ],
  });
  expect(await ok(bank.anonymous.get(`/api/v1/collections/${items[0].id}`))).toEqual(items[0]);
});

test('many samples of four donors are never public', async () => {
  await bank.load(
    submit(
      samples('S', 40, { sampleContent: ASTHMA }).map((each, index) => ({
        ...each,
        individualReferenceId: `${index % 8 < 4 ? 'd' : 'D'}${index % 4}`,
      })),
    ),
  );
  const { total, facets } = await bank.collections();
  expect([total, facets.disease, facets.material_type]).toEqual([0, [], []]);
  expect(facets.organisation.map(({ value }) => value)).not.toContain(bank.projectId);
});

test('no filter or facet reaches a combination with too few donors', async () => {
  const asthma = (prefix, count, sex, materialType) =>
    samples(prefix, count, { sampleContent: ASTHMA, sex, materialType });
  await bank.load(
    submit(
      asthma('A', 5, 'Female', 'DNA'),
      asthma('B', 5, 'Male', 'RNA'),
      asthma('C', 4, 'Male', 'DNA'),
      asthma('D', 1, 'Female', 'Proteins'),
    ),
  );

  expect(await titles('sex=male')).toEqual(['Asthma']);
  expect(await titles('material_type=DNA')).toEqual(['Asthma']);
  expect(await titles('sex=Male&material_type=DNA')).toEqual([]);
  expect(await titles('sex=Male&material_type=DNA&material_type=RNA')).toEqual(['Asthma']);
  expect(await titles('material_type=Proteins')).toEqual([]);
  const men = await bank.collections('sex=Male');
  expect(men.facets.material_type).toEqual([{ value: 'RNA', label: 'RNA', count: 1 }]);
  expect(men.facets.sex.map(({ value }) => value)).toEqual(['Female', 'Male']);
  expect(JSON.stringify(await bank.collections())).not.toContain('Proteins');
});

test("a sample with no content follows its own donor's diagnoses, as they come and go", async () => {
  const unlabelled = samples('S', 5);
  const diagnoses = (more) => unlabelled.map((each) => diagnosis(each.individualReferenceId, more));
  await bank.load(submit(unlabelled, diagnosis('someone else')));
  expect(await titles()).toEqual(['No recorded disease']);
  expect(await titles('disease=No recorded disease')).toHaveLength(1);

  await bank.load(submit(diagnoses({})));
  expect(await titles()).toEqual(['Asthma']);
  const nearer = diagnoses({ diagnosisCode: BREAST_CANCER, dateDiagnosed: '2020-03-05' });
  await bank.load(submit(nearer));
  expect(await titles()).toEqual(['Breast cancer']);
  await bank.load(remove(nearer));
  expect(await titles()).toEqual(['Asthma']);
});

test('deletes and moves refresh the collection that the samples left', async () => {
  await bank.load(submit(samples('S', 10, { sampleContent: ASTHMA })));
  const [{ id }] = (await bank.collections()).items;
  await bank.load(submit(samples('S', 5, { sampleContent: BREAST_CANCER })));
  expect(await titles()).toEqual(['Asthma', 'Breast cancer']);

  await bank.load(remove(sample('S9')));
  expect(await titles()).toEqual(['Breast cancer']);
  expect((await bank.anonymous.get(`/api/v1/collections/${id}`)).status).toBe(404);
  await bank.commit('replace', { allow_empty: true });
  expect(await titles()).toEqual([]);
});

test('collections are found by disease, text, age, temperature, preservation and organisation', async () => {
  const tissue = {
    materialType: 'Core biopsy',
    storageTemperature: 'Paraffin',
    extractionSite: 'DEMO-O01',
    extractionSiteOntology: 'Demo',
    extractionSiteOntologyVersion: 1,
    sampleContent: BREAST_CANCER,
    sampleContentMethod: 'Other',
  };
  await bank.load(
    submit(
      samples('A', 5, {
        sampleContent: ASTHMA,
        ageAtDonation: 'P8Y',
        collectionName: 'Écoles 100%',
      }),
      samples('B', 5, tissue),
    ),
  );
  const [asthma, cancer] = [['Écoles 100% (Asthma)'], ['Breast cancer']];

  expect(await titles(`disease=${BREAST_CANCER}`)).toEqual(cancer);
  expect(await titles('disease=asthma')).toEqual(asthma);
  expect(await titles('q=écoles asth')).toEqual(asthma);
  expect(await titles('q=%25')).toEqual(asthma);
  expect(await titles('q=biobank ü cancer')).toEqual(cancer);
  expect(await titles(`age_range=${encodeURIComponent('Child (6 - 12 years)')}`)).toEqual(asthma);
  expect(await titles('storage_temperature=RT&preservation_type=Paraffin')).toEqual(cancer);
  const paged = await bank.anonymous.all(
    `/api/v1/collections?organisation=${bank.projectId}&limit=1`,
  );
  expect(paged.map(({ title }) => title)).toEqual([...asthma, ...cancer]);
});

test('a suspended project leaves public search, and comes back', async () => {
  await bank.load(submit(samples('S', 5)));
  await ok(admin.send('PATCH', bank.path, { suspended: true }));
  await eventually(async () => expect(await titles()).toEqual([]));
  await ok(admin.send('PATCH', bank.path, { suspended: false, name: 'Renamed' }));
  await eventually(async () =>
    expect((await bank.collections()).items).toMatchObject([{ organisation: { name: 'Renamed' } }]),
  );
});
