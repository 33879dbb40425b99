import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { ok, sharedAdmin } from '../support/client.js';
import { Tenant } from '../support/tenant.js';
import { cohortWith, ended, loadFileSet, upload } from '../support/uploads.js';

const SAMPLES = [
  'individual_reference_id,barcode,date_created,material_type,storage_temperature,year_of_birth',
  'D1,007,2023-03-14,Plasm,Other,1961',
  'D1,101,2023-03-14,Serum,Other,1961',
  'D2,102,2023-03-14,Plasm,Other,=1+1',
].join('\n');

describe('reports', () => {
  let admin, tenant;

  beforeAll(async () => {
    admin = await sharedAdmin();
    tenant = await Tenant.create(admin);
  });

  const reportOf = (number, query = '') => `${tenant.path}/submissions/${number}/report?${query}`;

  const submit = async (query, file) =>
    (await upload(tenant, file, `type=sample&${query}`)).submission;

  async function workbookOf(number, { url, path, authorization } = tenant) {
    const reply = await fetch(`${url}${path}/submissions/${number}/report?format=xlsx&wait=60`, {
      headers: { authorization },
    });
    expect(reply.headers.get('content-disposition')).toBe(
      `attachment; filename=submission-${number}-report.xlsx`,
    );
    return new ExcelJS.Workbook().xlsx.load(await reply.arrayBuffer());
  }

  it('lead from a faulty file to committed records', async () => {
    const { number } = await submit('name=samples.csv', SAMPLES);
    expect(await ok(tenant.get(reportOf(number)))).toMatchObject({
      errors: 3,
      causes: [
        { field: 'material_type', count: 2, values: [{ value: 'Plasm', suggestion: 'Plasma' }] },
        { field: 'year_of_birth', places: [{ file: 'samples.csv', row: 4, column: 'F' }] },
      ],
    });
    const csv = await ok(tenant.get(reportOf(number, 'format=csv')));
    const lines = parse<any>(csv, { bom: true, columns: true });
    expect(lines.map(({ cell, value }) => `${cell} ${value}`).sort()).toEqual([
      'D2 Plasm',
      'D4 Plasm',
      "F4 '=1+1",
    ]);

    const forReader = await workbookOf(number, await Tenant.join(admin, tenant, 'reader'));
    expect(forReader.worksheets.map(({ name }) => name)).toEqual(['#summary', '#findings']);

    const book = await workbookOf(number);
    const sheet = book.getWorksheet('sample')!;
    expect(['B3', 'F3', 'F4'].map((cell) => sheet.getCell(cell).value)).toEqual([
      '101',
      1961,
      '=1+1',
    ]);
    for (const [cell, value] of Object.entries({ D2: 'Plasma', D4: 'Plasma', F4: 1975 })) {
      expect(sheet.getCell(cell).note).toBeDefined();
      sheet.getCell(cell).value = value;
    }
    const corrected = await submit(
      `name=report.xlsx&replaces=${number}`,
      await book.xlsx.writeBuffer(),
    );
    expect(corrected).toMatchObject({ passed: 3, errors: 0, warnings: 0 });
    await tenant.commit();
    expect(await tenant.barcodes()).toEqual(['007', '101', '102']);
  });

  it('give a file set back as one workbook, which loads once it is corrected', async () => {
    const owner = await Tenant.create(admin, { dictionary: undefined });
    const files = cohortWith({
      'participant.csv': (text) => text.replace(/\d{4}-\d\d-\d\d/, 'soon'),
    });
    const { submission } = await loadFileSet(owner, files, 'name=cohort.zip');
    const book = await workbookOf(submission.number, owner);
    const marked: any[] = [];
    book
      .getWorksheet('participant')!
      .eachRow((row) => row.eachCell((cell) => cell.value === 'soon' && marked.push(cell)));
    expect(marked.map(({ note }) => !!note)).toEqual([true]);
    marked[0].value = '1970-01-01';
    const { id } = await ok(
      owner.post(`${owner.path}/dataset?name=report.xlsx`, await book.xlsx.writeBuffer()),
    );
    expect(await ended(owner, { id })).toMatchObject({
      status: 'done',
      submission: { state: 'committed', errors: 0, passed: submission.operations },
    });
  });

  it('list the findings of a submission that came as JSON, for its project alone', async () => {
    const operations = [{ type: 'sample', properties: { barcode: '1' } }];
    const { number } = await ok(
      tenant.post(`${tenant.path}/submissions?dry_run=true`, { operations }),
    );
    const { worksheets } = await workbookOf(number);
    expect(worksheets.map(({ name }) => name)).toEqual(['#summary', '#findings']);
    expect(worksheets[1].getRow(2).values).toContain('required');

    const stranger = await Tenant.create(admin);
    const replies = await Promise.all([
      stranger.get(reportOf(number)),
      stranger.get(`${tenant.path}/submissions/${number}/findings`),
      tenant.get(reportOf(number, 'format=pdf')),
      tenant.get(reportOf(999)),
    ]);
    const [report, findings, ...others] = replies.map(({ status }) => status);
    expect([report >= 400, report, ...others]).toEqual([true, findings, 400, 404]);
  });
});
