import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, ok } from '../support/client.js';
import { registerFolder } from '../support/gdc-dictionaries.js';
import { equals, person, untilSearchable } from '../support/gdc-search.js';
import { GdcTenant, entity } from '../support/gdc.js';
import { isolatedSettings, launch, removeData } from '../support/launch.mjs';
import { upload } from '../support/uploads.js';
import { CASE, GENE_TABLE, SYNTHETIC, recordsShownIn } from './gdc-search-records.js';

// The open TCGA-LAML files, with synthetic records around one case so that every index has documents.

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');
const read = (path) => readFileSync(join(root, 'gdc-search', path));
const sample = (name) => read(`api-responses/${name}`).toString();

let settings, site, admin, tenant;
const ids: any = {};

function clinicalRecords() {
  const rows = read('maf/tcga_laml_annot.tsv').toString().trim().split(/\r?\n/).slice(1);
  return rows.flatMap((row) => {
    const [name, , days, status] = row.split('\t');
    const time = Number.isFinite(Number(days)) ? Number(days) : undefined;
    const isDead = status === '1';
    return [
      ...person(
        tenant,
        name,
        { primary_site: 'Bone marrow', disease_type: 'Myeloid Leukemias', index_date: 'Diagnosis' },
        {
          gender: 'unknown',
          vital_status: isDead ? 'Dead' : 'Alive',
          days_to_death: isDead ? time : undefined,
        },
      ),
      entity(
        'diagnosis',
        `${name}-dx`,
        { cases: name! },
        { primary_diagnosis: 'Acute myeloid leukemia', days_to_last_follow_up: time },
      ),
    ];
  });
}

beforeAll(async () => {
  settings = await isolatedSettings();
  site = await launch('embedded', settings);
  admin = await Client.signIn(site.admin);
  tenant = await GdcTenant.create(admin, { program: 'TCGA', code: 'LAML' });
  await tenant.write(...clinicalRecords());
  const written = await tenant.write(...SYNTHETIC);
  for (const [at, { type }] of SYNTHETIC.entries()) ids[type] = written[at];
  await upload(tenant, read('maf/tcga_laml.maf.gz'), 'name=tcga_laml.maf.gz');
  await tenant.commit();
  await ok(
    admin.send('PUT', '/api/v1/genes', GENE_TABLE, { 'content-type': 'text/tab-separated-values' }),
  );
  await untilSearchable(tenant);
}, 120_000);

afterAll(async () => {
  await site?.stop();
  removeData(settings);
});

const total = async (index, filters) =>
  (await ok(tenant.post(`/${index}`, { filters, size: 0 }))).data.pagination.total;

describe('TCGA-LAML', () => {
  const CASES_BY_GENE = { FLT3: 52, DNMT3A: 48, NPM1: 33, IDH2: 20 };

  test('has 193 mutated cases, and the known number for each gene', async () => {
    expect(await total('cases', equals('available_variation_data', 'ssm'))).toBe(193);
    for (const [symbol, cases] of Object.entries(CASES_BY_GENE))
      expect([symbol, await total('cases', equals('genes.symbol', symbol))]).toEqual([
        symbol,
        cases,
      ]);
  });

  test('ranks its genes by those numbers', async () => {
    const { data } = await ok(
      tenant.get('/analysis/top_mutated_genes_by_project?fields=symbol&size=4'),
    );
    expect(data.hits.map(({ symbol, _score }) => [symbol, _score])).toEqual(
      Object.entries(CASES_BY_GENE),
    );
    expect(data.pagination.total).toBe(1611);
  });

  test('gives every occurrence once in a page that is fetched in parts', async () => {
    const { data } = await ok(tenant.get('/ssm_occurrences?size=100000&fields=case.submitter_id'));
    expect(data.pagination.total).toBeGreaterThan(2000);
    expect(new Set(data.hits.map(({ id }) => id)).size).toBe(data.pagination.total);
  });

  test('readers that leave a large page do not use up the searches that a client may have', async () => {
    for (let left = 0; left <= 40; left++) {
      const leaving = new AbortController();
      const { status } = await fetch(`${tenant.url}/ssm_occurrences?size=100000`, {
        headers: { authorization: tenant.authorization },
        signal: leaving.signal,
      });
      leaving.abort();
      expect(status).toBe(200);
    }
  }, 120_000);

  // The expected values are from lifelines 0.30.3, given the same two files.
  test('survives worse with a mutation in DNMT3A', async () => {
    const filters = ['=', 'excludeifany'].map((op) => ({
      ...equals('genes.symbol', 'DNMT3A'),
      op,
    }));
    const { results, overallStats } = await ok(tenant.post('/analysis/survival', { filters }));
    expect(results.map(({ donors }) => donors.length)).toEqual([45, 143]);
    expect(results[1].donors.at(-1).survivalEstimate).toBeCloseTo(0.2571742454298784, 10);
    expect(overallStats).toEqual({
      chiSquared: expect.closeTo(10.612854828427887, 10),
      pValue: expect.closeTo(0.001123041650201831, 12),
      degreesFreedom: 1,
    });
  });
});

/** The type of each leaf that has a value, with a list's members under one path. */
function shapeOf(value, path = '', shape = {}) {
  if (Array.isArray(value)) for (const each of value) shapeOf(each, `${path}[]`, shape);
  else if (typeof value !== 'object') shape[path] = typeof value;
  else
    for (const [key, each] of Object.entries(value ?? {})) shapeOf(each, `${path}.${key}`, shape);
  return shape;
}

function expectShapeOf(name, ours, lacking: string[]) {
  const theirs = JSON.parse(sample(name));
  const leaves = Object.entries(shapeOf(theirs)).filter(
    ([at]) => !lacking.includes(at.split('.').at(-1)!.replace('[]', '')),
  );
  expect(shapeOf(ours)).toMatchObject(Object.fromEntries(leaves));
  expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
}

describe("the GDC's sample replies", () => {
  const requests = JSON.parse(sample('requests.json'));
  const ofCase = `filters=${JSON.stringify(equals('submitter_id', CASE))}`;
  const NO_RELEASE = ['version', 'data_release'];

  /** For each sample, the request where its own names other data, and the leaves that our data lacks. */
  const CHECKS: [string, (() => string)?, string[]?][] = [
    ['projects.list.json', undefined, ['dbgap_accession_number', 'releasable']],
    [
      'projects.one-with-summary.json',
      () =>
        '/projects/TCGA-LAML?expand=summary,summary.experimental_strategies,summary.data_categories',
      ['dbgap_accession_number', 'releasable'],
    ],
    ['projects.facet.json'],
    ['files.list.json', undefined, NO_RELEASE],
    ['files.one.json', () => `/files/${ids.submitted_unaligned_reads}`, NO_RELEASE],
    ['files.nested-fields.json'],
    ['files.from-101.json', () => '/files?fields=file_name&size=5'],
    ['cases.by-submitter-id.json', () => `/cases?${ofCase}`],
    ['cases.default-fields.json', () => `/cases?${ofCase}`],
    ['cases.sorted.json'],
    ['cases.op-excludeifany.json'],
    ['cases.facet-ignores-own-filter.json'],
    ['annotations.list.json', () => '/annotations'],
    ['genes.one.json', () => '/genes/ENSG00000133703'],
    ['ssms.by-cosmic-id.json'],
    [
      'ssms.one-with-read-depth.json',
      () =>
        '/ssms/edd1ae2c-3ca9-52bd-a124-b09ed304fcc2?expand=occurrence.case.observation.read_depth',
    ],
    ['all.quicksearch.json', () => '/v0/all?query=TCGA&size=1'],
    [
      'analysis.top-mutated-genes.json',
      () => '/analysis/top_mutated_genes_by_project?fields=gene_id,symbol',
    ],
    ['analysis.survival.json', () => '/analysis/survival'],
  ];

  function replay(name, change = {}, client = tenant) {
    const { method, path, body } = requests.find(({ response }) => response === name);
    return ok(client.send(method, path, body && { ...body, ...change }));
  }

  test.each(CHECKS.map(([name, path, lacking = []]) => ({ name, path, lacking })))(
    '$name',
    async ({ name, path, lacking }) => {
      expectShapeOf(name, await (path ? ok(tenant.get(path())) : replay(name)), lacking);
    },
  );

  describe("under the GDC's own dictionary, with the records that they show", () => {
    // The dictionary has no such properties.
    const DROPPED = ['acl'];
    let steward, file;

    beforeAll(async () => {
      const { name } = await registerFolder(admin, join(root, 'gdc/gdc-dictionary/schemas'));
      steward = await GdcTenant.create(admin, { dictionary: name, role: 'steward' });
      const records = recordsShownIn((name) => JSON.parse(sample(name)).data, steward, DROPPED);
      file = (await steward.write(...records)).at(-1);
      await untilSearchable(steward);
    }, 120_000);

    test.each(['cases.op-equals.json', 'cases.op-exclude.json', 'cases.op-not.json'])(
      '%s',
      async (name) => {
        expectShapeOf(name, await replay(name, {}, steward), []);
      },
    );

    test('files.one-expand-samples.json', async () => {
      const ours = await ok(steward.get(`/files/${file}?expand=cases.samples`));
      expectShapeOf('files.one-expand-samples.json', ours, [...NO_RELEASE, ...DROPPED]);
    });

    test('the case that exclude keeps is dropped by excludeifany', async () => {
      const name = 'cases.op-excludeifany.json';
      expect(await replay(name, {}, steward)).toEqual(JSON.parse(sample(name)));
    });
  });

  test('tables have the same columns, and XML the same layout', async () => {
    const header = (text) => text.split(/\r?\n/)[0];
    expect(header(await replay('cases.flat.tsv'))).toBe(header(sample('cases.flat.tsv')));
    expect(header(await replay('files.nested-fields.tsv', { filters: {} }))).toBe(
      header(sample('files.nested-fields.tsv')),
    );
    expect(header(await ok(tenant.get('/files?return_type=manifest')))).toBe(
      header(sample('manifest.open-mafs.tsv')),
    );
    const layout = (text) => text.replace(/>[^<\n]+</g, '><').trim();
    expect(layout(await replay('cases.flat.xml'))).toBe(layout(sample('cases.flat.xml')));
  });
});
