import { Client, ok, sharedAdmin } from '../support/client.js';
import { diagnosis, remove, sample, samples, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';

let admin, bank;
beforeAll(async () => (admin = await sharedAdmin()));
beforeEach(async () => (bank = await Tenant.create(admin)));

const post = (body, headers?) => bank.post(`/submit/${bank.id}`, body, headers);

describe('GET /token', () => {
  test('answers the bare JWT, quoted for a client that takes only JSON', async () => {
    const plain = await Client.basic(bank.credentials).get('/Token/');
    expect(plain.headers.get('content-type')).toMatch(/^text\/plain/);
    const claims = JSON.parse(Buffer.from(plain.body.split('.')[1], 'base64url').toString());
    expect(claims).toMatchObject({
      sub: bank.credentials.client_id,
      ClientId: bank.credentials.client_id,
      BiobankId: String(bank.id),
      exp: claims.iat + 86_400,
    });

    const quoted = await Client.basic(bank.credentials).get('/token', {
      accept: 'application/json',
    });
    expect([quoted.headers.get('content-type'), quoted.body]).toEqual([
      expect.stringMatching(/json/),
      expect.stringMatching(/^eyJ/),
    ]);
  });

  test('challenges a wrong secret', async () => {
    const { status, headers } = await Client.basic({
      ...bank.credentials,
      client_secret: 'wrong:secret',
    }).get('/token');
    expect([status, headers.get('www-authenticate')]).toEqual([
      401,
      expect.stringMatching(/^Basic realm=/),
    ]);
  });
});

describe('POST /submit', () => {
  test('takes any letter case, numbers for text, ordinals, and unknown properties', async () => {
    const body = `{"SAMPLES": [{"Op": 1, "id": 7, "Sample": {"IndividualReferenceID": 12345678901234567890, "BARCODE": 1.10,
      "dateCreated": "2020-03-01", "materialtype": "dna", "storageTemperature": "Other", "YearOfBirth": "1984",
      "sampleContent": "asthma", "sampleContentOntologyField": "description", "sexx": "Male", "sex": null}}]}`;
    const summary = await bank.stage(body);
    expect(summary).toMatchObject({ recordsPassed: 1, errorCount: 0, warningCount: 1 });
    expect((await ok(bank.get(summary.warningUri))).items).toMatchObject([
      { field: 'sexx', message: expect.stringContaining('Did you mean "sex"?') },
    ]);
    await bank.commit();
    expect(await bank.records()).toMatchObject([
      {
        individual_reference_id: '12345678901234567890',
        barcode: '1.10',
        material_type: 'DNA',
        year_of_birth: 1984,
        sample_content: 'DEMO-D01',
      },
    ]);
  });

  test('keeps awkward text as it was sent', async () => {
    const barcode = `a\\b\t"c"\n'; -- ${'é😀\u0001\u0002'} \\N`;
    await bank.load(submit(sample(barcode)));
    expect(await bank.barcodes()).toEqual([barcode]);
  });

  test.each([
    ['a UTF-8 mark', (text) => Buffer.from(`\ufeff${text}`), ''],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), ''],
    ['a declared code page', (text) => Buffer.from(text, 'latin1'), '; charset=ISO-8859-1'],
  ])('reads %s', async (_, encode, charset) => {
    const body = encode(JSON.stringify(submit(sample('A', { storageTemperature: '2°C to 10°C' }))));
    await ok(post(body, { 'content-type': `application/json${charset}` }));
    await bank.commit();
    expect(await bank.records()).toMatchObject([{ storage_temperature: '2°C to 10°C' }]);
  });

  test('lists every fault of shape in one Problem, and leaves no submission', async () => {
    const { status, body } = await post({
      samples: [
        { op: 'Submit', sample: sample(' ', { dateCreated: '15-07-2011', yearOfBirth: '' }) },
        { op: 'Submit' },
        { op: 'Upsert', sample: sample('C') },
      ],
      treatments: [
        {
          op: 'Submit',
          treatment: {
            individualReferenceId: 'd',
            dateTreated: '2020-01-01',
            treatmentCode: 'x',
            treatmentCodeOntology: 'x',
            treatmentCodeOntologyVersion: 1,
          },
        },
      ],
    });
    expect(status).toBe(400);
    expect(body).toMatchObject({ status: 400, traceId: expect.any(String) });
    expect(Object.keys(body.errors).sort()).toEqual([
      'Samples[0].Sample.Barcode',
      'Samples[0].Sample.DateCreated',
      'Samples[0].Sample.YearOfBirth',
      'Samples[1].Sample',
      'Samples[2].Op',
      'Treatments[0].Treatment.TreatmentLocation',
    ]);
    expect((await ok(bank.get(`/status/biobank/${bank.id}`))).total).toBe(0);
  });

  test('lists every faulty record in the Text form', async () => {
    const payload = submit(
      sample('A', { materialType: '' }),
      sample('B', { ageAtDonation: 151 }),
      sample('C', { ageAtDonation: null }),
      sample('D'),
      sample('d'),
    );
    payload.samples.push({ sample: sample('E') });
    const { status, body } = await post(payload);
    expect(status).toBe(400);
    expect(body.split('\n')).toEqual([
      'The submission holds duplicate records in: Sample',
      'IndividualReferenceId: donor-d; Barcode: d (Samples[4]) - It has the same key as Samples[3].',
      expect.stringMatching(/Barcode: E .* Invalid Op/),
      expect.stringMatching(/^IndividualReferenceId: donor-A; Barcode: A .* Invalid MaterialType/),
      expect.stringMatching(/Barcode: B .*"151" is over 150/),
      expect.stringMatching(/Barcode: C .* At least one of AgeAtDonation or YearOfBirth/),
    ]);
  });

  test.each([
    ['', 'empty'],
    ['{"samples": [', 'not valid JSON'],
    ['[]', 'JSON object'],
    ['{}', 'no operations'],
    ['{"sample": [1]}', 'Did you mean'],
    ['{"samples": 1}', 'must be an array'],
    ['{"samples": [null]}', 'is required'],
    ['['.repeat(65), '64 levels'],
    [Buffer.from('{"samples":\n"\xb0"}', 'latin1'), 'Line 2 is not valid UTF-8'],
  ])('refuses the body %#, saying why', async (body, reason) => {
    const reply = await post(body);
    expect([reply.status, JSON.stringify(reply.body)]).toEqual([
      400,
      expect.stringContaining(reason),
    ]);
  });

  test('fails a record that Postgres could not hold, and no other', async () => {
    const errors = await bank.errorsOf(
      submit(
        sample('A', { individualReferenceId: 'x'.repeat(256) }),
        sample('B\0'),
        sample('C\ud800'),
        sample('D'.repeat(9000), { individualReferenceId: 'd' }),
      ),
    );
    expect(errors.map(({ position, code }) => `${position} ${code}`)).toEqual([
      '0 too_long',
      '1 invalid_text',
      '1 invalid_text',
      '2 invalid_text',
      '2 invalid_text',
    ]);
    expect(await bank.commit()).toMatchObject({ created: 1 });
  });

  test('finds a diagnosis by its description, and deletes it by its key alone', async () => {
    await bank.load(submit(diagnosis('d')));
    const byText = {
      individualReferenceId: 'd',
      dateDiagnosed: '2020-02-01T01:00:00+01:00',
      diagnosisCode: 'Asthma',
      diagnosisCodeOntologyField: 'Description',
    };
    expect(await bank.load(submit(diagnosis('d', byText)))).toMatchObject({
      created: 0,
      unchanged: 1,
    });
    expect(await bank.load(remove(byText))).toMatchObject({ deleted: 1 });
  });
});

describe('/status', () => {
  test('pages errors by offset, and serves each by its id', async () => {
    const { id } = await bank.stage(submit(samples('S', 12, { sex: '?' })));
    const first = await ok(bank.get(`/status/${id}/error`));
    expect(first).toEqual({
      offset: 0,
      count: 10,
      total: 12,
      next: `/status/${id}/error?offset=10&limit=10`,
      errors: expect.any(Array),
    });
    const second = await ok(bank.get(first.next));
    expect(second).toMatchObject({
      count: 2,
      previous: `/status/${id}/error?offset=0&limit=10`,
      errors: [{ position: 10 }, { position: 11 }],
    });
    expect(second.next).toBeUndefined();
    expect(await ok(bank.get(`/status/${id}/error/${second.errors[0].id}`))).toEqual(
      second.errors[0],
    );
    expect((await bank.get(`/status/${id}/error?offset=12`)).status).toBe(400);

    const clean = await bank.stage(submit(sample('A')));
    expect(await ok(bank.get(clean.errorUri))).toEqual({
      offset: 0,
      count: 0,
      total: 0,
      errors: [],
    });
    expect((await bank.get(`/status/${clean.id}/error/${second.errors[0].id}`)).status).toBe(404);
  });

  test("tells nothing of another tenant's errors, whatever the offset", async () => {
    const { id } = await bank.stage(submit(sample('A', { sex: '?' })));
    const other = await Tenant.create(admin);
    const paths = [
      `/status/${id}/error?offset=0`,
      `/status/${id}/error?offset=5`,
      '/status/2000000000/error',
      '/status/2000000000',
    ];
    expect(await Promise.all(paths.map(async (path) => (await other.get(path)).status))).toEqual([
      403, 403, 403, 404,
    ]);
  });

  test("lists an organisation's submissions, newest first, by time or by commit", async () => {
    const summaries: any[] = [];
    for (const barcode of 'ABCD') {
      summaries.push(await bank.stage(submit(sample(barcode))));
      if ('AC'.includes(barcode)) await bank.commit();
    }
    const [a, b, c, d] = summaries.map(({ id }) => id);
    const list = async (query) =>
      (await ok(bank.get(`/STATUS/Biobank/${bank.id}/?${query}`))).submissions.map(({ id }) => id);
    expect(await list('')).toEqual([d, c, b, a]);
    expect(await list('Limit=2&offset=1')).toEqual([c, b]);
    expect(await list(`since=${summaries[1].submissionTimestamp}`)).toEqual([d, c]);
    expect(await list('n=1')).toEqual([d, c, b]);
    expect((await bank.get(`/status/biobank/${bank.id}?n=1&since=2020-01-01`)).status).toBe(400);
  });
});

describe('reference data', () => {
  test('is anonymous and PascalCase, with explicit nulls', async () => {
    const list = await ok(bank.anonymous.get('/api/preservationtype'));
    expect(list.slice(0, 2)).toEqual([
      {
        Id: 4,
        Value: 'N/A',
        SortOrder: 0,
        StorageTemperatureId: null,
        StorageTemperatureName: '',
        PreservationTypeCount: 0,
      },
      {
        Id: 1,
        Value: 'Paraffin',
        SortOrder: 1,
        StorageTemperatureId: 1,
        StorageTemperatureName: 'RT',
        PreservationTypeCount: 0,
      },
    ]);
    expect(await ok(bank.anonymous.get('/api/StorageTemperature/1/preservationtype'))).toEqual([
      1, 2, 3,
    ]);
    expect(await ok(bank.anonymous.get('/api/MaterialType/14/extractionprocedure'))).toContainEqual(
      { Id: '86273004', Value: 'Biopsy (procedure)' },
    );
    expect((await bank.anonymous.get('/api/MaterialTypes')).body.detail).toContain(
      'Did you mean "MaterialType"?',
    );
  });

  test('shows every code of every list in the dictionary', async () => {
    const { code_lists } = await ok(bank.get('/api/v1/dictionaries/biobank@1.0.0'));
    for (const [list, { codes }] of Object.entries<any>(code_lists)) {
      const items = await ok(
        bank.anonymous.get(
          `/api/${list === 'disease' ? 'DiseaseStatus' : list.replaceAll('_', '')}`,
        ),
      );
      const shown = items.map((item) => item.OntologyTermId ?? item.Value ?? item.Description);
      expect(shown).toEqual(expect.arrayContaining(codes.map(({ value }) => value)));
    }
  });
});
