import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { ok, sharedAdmin } from '../support/client.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { diagnosis, sample, submit } from '../support/payloads.js';
import { Tenant } from '../support/tenant.js';
import { cohortWith, loadFileSet } from '../support/uploads.js';
import { hasThePublicToItself } from '../support/public-turn.js';

hasThePublicToItself();

const SEARCH = '/api/v1/search';
const where = (field, op, value) => ({ op, content: { field, value } });
const all = (...content) => ({ op: 'and', content });
const search = (client, request) => ok(client.post(SEARCH, request));
const valuesOf = ({ items }, field) => items.map((item) => item[field]);
const countsOf = ({ buckets }) => Object.fromEntries(buckets.map(({ key, count }) => [key, count]));
const of = (donor, barcode, more = {}) =>
  sample(barcode, { individualReferenceId: donor, ...more });
const rowsOf = (name) => parse<any>(cohortWith()[`${name}.csv`]!, { columns: true });

async function exported({ url, authorization }, request) {
  const init = { method: 'POST', headers: { authorization }, body: JSON.stringify(request) };
  const response = await fetch(`${url}${SEARCH}/export`, init);
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(String(bytes));
  return bytes;
}

async function readParquet(bytes) {
  const folder = await mkdtemp(join(tmpdir(), 'search-'));
  const database = await DuckDBInstance.create();
  try {
    await writeFile(join(folder, 'a.parquet'), bytes);
    const connection = await database.connect();
    return (await connection.runAndReadAll(`FROM '${folder}/a.parquet'`)).getRowObjectsJson();
  } finally {
    database.closeSync();
    await rm(folder, { recursive: true });
  }
}

let admin, bank, other, study, graph;

beforeAll(async () => {
  admin = await sharedAdmin();
  [bank, other, study, graph] = await Promise.all([
    Tenant.create(admin),
    Tenant.create(admin),
    Tenant.create(admin, { dictionary: undefined }),
    GdcTenant.create(admin),
  ]);
  const records = [
    of('ann', 'B-1', { dateCreated: '2020-01-01', ageAtDonation: 9 }),
    of('ann', 'B-2', { dateCreated: '2022-01-01', materialType: 'Plasma' }),
    of('bob', '=B-3', { dateCreated: '2022-01-01' }),
    of('joanna', 'B-10', { dateCreated: '2020-06-01', materialType: 'Plasma' }),
    diagnosis('bob'),
  ];
  await Promise.all([bank.load(submit(records)), loadFileSet(study, cohortWith())]);
});

test('a biobank is searched by donor, with conditions that hold on one sample', async () => {
  const found = await search(bank, {
    filter: all(
      where('sample.material_type', '=', 'dna'),
      where('sample.date_created', '>', '2021-01-01'),
    ),
    fields: ['individual_reference_id', 'sample.barcode'],
    facets: ['sample.material_type'],
  });
  expect(found).toMatchObject({
    total: 1,
    items: [{ individual_reference_id: 'bob', 'sample.barcode': ['=B-3'] }],
    next: null,
  });
  expect(found.commits).toEqual({ [bank.projectId]: 1 });
  expect(countsOf(found.facets['sample.material_type'])).toEqual({ DNA: 2, Plasma: 1 });

  const sorted = await bank.all(`${SEARCH}?type=sample&sort=date_created:desc,barcode&limit=3`);
  expect(sorted.map(({ barcode }) => barcode)).toEqual(['=B-3', 'B-2', 'B-10', 'B-1']);
  expect((await search(bank, { type: 'sample', q: 'PLASM ann b-1' })).items).toMatchObject([
    { barcode: 'B-10' },
  ]);
  const young = await search(bank, { filter: where('sample.age_at_donation', '<', 18) });
  expect(valuesOf(young, 'individual_reference_id')).toEqual(['ann']);
  const quick = await ok(bank.get(`${SEARCH}/quick?q=ANN&type=donor`));
  expect(quick.items).toMatchObject([
    { value: 'ann', match: 'exact' },
    { value: 'joanna', match: 'inside' },
  ]);
  const byId = await ok(bank.get(`${SEARCH}/quick?q=${sorted[0].id.slice(0, 13)}`));
  expect(byId.items).toMatchObject([{ type: 'sample', id: sorted[0].id, match: 'prefix' }]);
});

test('a dataset has its trees of codes, its sparse codes and its folders', async () => {
  const visits = rowsOf('visit').filter(({ reason }) => reason.startsWith('R'));
  const found = await search(study, {
    commit: 1,
    project: study.id,
    filter: where('visit.reason', '=', 'R'),
  });
  expect(new Set(valuesOf(found, 'participant_id'))).toEqual(
    new Set(visits.map((visit) => visit.participant_id)),
  );
  const answers = rowsOf('baseline').filter(({ cigarettes }) => /^\d/.test(cigarettes));
  const facets = [{ field: 'baseline.cigarettes', kind: 'stats', name: 'smoked' }];
  const { smoked } = (await search(study, { limit: 0, facets })).facets;
  expect(smoked.stats).toMatchObject({ count: answers.length, min: 0 });

  const catalogue = await ok(study.get(`${SEARCH}/fields?folder=Baseline&q=smoked`));
  expect(catalogue).toMatchObject({
    main: 'participant',
    folders: [{ name: 'Lifestyle', fields: 1 }],
    items: [
      { field: 'baseline.cigarettes', units: 'per day', sparse: true, codes: [{ value: -1 }, {}] },
    ],
  });
});

test('an export holds what the search finds, in every format', async () => {
  const request = {
    filter: where('age_at_enrolment', '>=', 50),
    fields: ['participant_id', 'baseline.exercise', 'visit.reason', 'measurement.concentration'],
    sort: ['baseline.height:desc'],
  };
  const { items } = await search(study, request);
  expect(items).toHaveLength(rowsOf('participant').filter((p) => p.age_at_enrolment >= 50).length);
  const file = (format) => exported(study, { ...request, format });
  const lines = String(await file('jsonl'))
    .trim()
    .split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual(items);
  const reasons = items.map((item) => [item.id, item['visit.reason']?.join('|') ?? '']);
  for (const [format, delimiter] of Object.entries({ csv: ',', tsv: '\t' })) {
    const rows = parse<any>(await file(format), { columns: true, bom: true, delimiter });
    expect(rows.map((row) => [row.id, row['visit.reason']])).toEqual(reasons);
  }
  const rows = await readParquet(await file('parquet'));
  expect(rows.map((row: any) => [row.id, row['visit.reason']?.join('|') ?? ''])).toEqual(reasons);
  expect(await ok(bank.get(`${SEARCH}/export?type=sample&fields=barcode`))).toContain(
    "\t'=B-3\r\n",
  );
});

test('a graph is empty until its first commit, and is then searched across its links', async () => {
  expect(await search(graph, {})).toMatchObject({ total: 0, commits: { [graph.projectId]: 0 } });
  expect(await readParquet(await exported(graph, { format: 'parquet' }))).toEqual([]);
  const blood = { sample_type: 'Blood Derived Normal' };
  await graph.write(
    graph.aCase('one'),
    graph.aCase('two'),
    entity('sample', 'blood', { cases: 'two' }, blood),
    entity('aliquot', 'tube', { samples: 'blood' }, { amount: 10 }),
  );
  const found = await search(graph, {
    project: graph.projectId,
    commit: (await graph.newestCommit()).number,
    filter: where('aliquot.amount', '>', 5),
    fields: 'submitter_id,aliquot.submitter_id',
  });
  expect(found.items).toMatchObject([{ submitter_id: 'two', 'aliquot.submitter_id': ['tube'] }]);
  expect((await ok(graph.get(`${SEARCH}/quick?q=TUB`))).items).toMatchObject([{ type: 'aliquot' }]);
});

test('a request that cannot be answered says where and why', async () => {
  const { next } = await search(bank, { limit: 1 });
  const refused: [object, string][] = [
    [{ type: 'smaple' }, 'Did you mean "sample"?'],
    [{ fields: ['barcode'] }, 'Did you mean "sample.barcode"?'],
    [{ filter: where('sample.barcod', '=', 'x') }, 'Did you mean "sample.barcode"?'],
    [{ filter: '{' }, 'filter: This is not JSON'],
    [{ size: 5, sort: null }, 'use "limit"'],
    [{ filter: where('id', 'not', 'x') }, '!='],
    [{ sort: 'id:up' }, 'sort.0.order: '],
    [{ facets: [{ field: 'id', interval: 0 }] }, 'facets.0.interval: '],
    [{ type: 'sample', cursor: next }, 'cursor: '],
    [{ commit: 1 }, 'name one "project"'],
  ];
  for (const [request, detail] of refused) {
    const { body } = await bank.post(SEARCH, request);
    expect(body).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
  }
  const early = await bank.post(SEARCH, { project: bank.id, commit: 2, wait: 0 });
  expect(early.body).toMatchObject({ status: 409, code: 'commit_not_reached' });
  const mixed = await admin.post(SEARCH, { projects: [bank.id, study.id] });
  expect(mixed.body).toMatchObject({ code: 'mixed_projects' });
  expect((await bank.get(`${SEARCH}/export?fields=nothing`)).body.code).toBe('unknown_field');
});

test("no answer changes with another tenant's data, or with what is only staged", async () => {
  const asked = [
    '?facets=sample.material_type,sample.age_at_donation,diagnosis.diagnosis_code&limit=2',
    '?fields=*,sample.*,diagnosis.*&sort=sample.barcode',
    '?type=sample&facets=barcode,project_id&q=b-',
    `?filter=${JSON.stringify(where('sample.barcode', '=', 'secret*'))}`,
    `?project=${other.projectId}`,
    '/quick?q=n',
    '/fields',
    ...['csv', 'jsonl', 'parquet'].map((format) => `/export?fields=*,sample.*&format=${format}`),
  ];
  const answers = () =>
    Promise.all(
      asked.map(async (query) => {
        const response = await fetch(bank.url + SEARCH + query, {
          headers: { authorization: bank.authorization, 'x-request-id': 'the-same-id' },
        });
        return [response.status, Buffer.from(await response.arrayBuffer()).toString('latin1')];
      }),
    );
  const before = await answers();
  expect(before.map(([status]) => status).filter((status) => status !== 200)).toEqual([403]);
  const theirs = [
    of('ann', 'secret', { materialType: 'Serum' }),
    of('nan', 'B-1'),
    diagnosis('ann'),
  ];
  const more = Array.from({ length: 9 }, (_, index) => of(`new${index}`, `secret${index}`));
  await Promise.all([other.load(submit(theirs)), bank.stage(submit(more))]);
  expect((await search(other, {})).total).toBe(2);
  expect(await answers()).toEqual(before);

  // A commit between two pages neither repeats a record nor hides one that was there.
  const old = valuesOf(await search(bank, {}), 'id');
  const first = await search(bank, { project: bank.id, limit: 2 });
  await ok(bank.post(`${bank.path}/commits`, { mode: 'update' }));
  const rest = await search(bank, { project: bank.id, commit: 2, cursor: first.next });
  expect(rest).toMatchObject({ total: 12, commits: { [bank.projectId]: 2 } });
  const seen = [first, rest].flatMap((page) => valuesOf(page, 'id'));
  expect(seen.filter((id) => old.includes(id))).toEqual(old);
});
