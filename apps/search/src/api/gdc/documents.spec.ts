import { v5 } from 'uuid';
import { withMutations } from '#dictionary';
import { compileGenomics, readSearchParameters } from '#gdc';
import { storeOf } from '../../../../../test/support/search-store.js';
import { hitBatches } from './hit-batches.js';
import { mappingOf } from './mapping.js';
import { quickSearch } from './quick-search.js';
import { list, topMutatedGenes } from './searches.js';
import { survival } from './survival.js';
import { GDC_INDEXES, gdcSelection, gdcViews } from './views/index.js';

const GENES = `(SELECT 'ENSG1' AS gene_id, 'TP53' AS symbol, 'tumor protein' AS name, 'protein_coding' AS biotype,
  '17' AS gene_chromosome, 1 AS gene_start, 9 AS gene_end, -1 AS gene_strand, ['17p13'] AS cytoband,
  []::VARCHAR[] AS synonyms, true AS is_cancer_gene_census, 'ENST1' AS canonical_transcript_id, '' AS description,
  3 AS canonical_transcript_length, 2 AS canonical_transcript_length_cds, 9 AS canonical_transcript_length_genomic)`;

const id = (name) => v5(name, v5.DNS);
const record = (type, name, links = {}, more = {}) => ({
  type,
  id: id(name),
  properties: {
    submitter_id: name,
    ...Object.fromEntries(
      Object.entries<any>(links).map(([link, names]) => [
        link,
        [names].flat().map((each) => ({ id: id(each) })),
      ]),
    ),
    ...more,
  },
});
const mutation = (name, cases, ssm_id, symbol, more = {}) =>
  record(
    'mutation',
    name,
    { cases },
    { ssm_id, symbol, chromosome: 'chr1', aa_change: 'A1B', ...more },
  );

const RECORDS = [
  record('case', 'A', {}, { primary_site: 'Kidney' }),
  record('case', 'B', {}, { primary_site: 'KIDNEY' }),
  record('case', 'C'),
  record(
    'demographic',
    'A-who',
    { cases: 'A' },
    { gender: 'female', vital_status: 'Dead', days_to_death: 10 },
  ),
  record('demographic', 'B-who', { cases: 'B' }, { gender: 'male', vital_status: 'Alive' }),
  record('diagnosis', 'B-dx', { cases: 'B' }, { days_to_last_follow_up: 5, age_at_diagnosis: 100 }),
  record('follow_up', 'B-visit', { cases: 'B' }, { days_to_follow_up: 30 }),
  record('treatment', 'B-rx', { diagnoses: 'B-dx' }),
  record('sample', 'tumor', { cases: 'A' }, { sample_type: 'Primary Tumor' }),
  record('sample', 'blood', { cases: 'A' }, { sample_type: 'Blood Derived Normal' }),
  record('portion', 'portion', { samples: 'tumor' }),
  record('analyte', 'dna', { portions: 'portion' }),
  record('aliquot', 'deep', { analytes: 'dna' }),
  record('aliquot', 'direct', { samples: 'blood' }),
  record('aliquot', 'unused', { samples: 'blood' }),
  record('read_group', 'reads', { aliquots: 'direct' }),
  record(
    'submitted_unaligned_reads',
    'fastq',
    { read_groups: 'reads' },
    {
      file_size: 7,
      data_category: 'Sequencing Reads',
      data_type: 'Unaligned Reads',
      experimental_strategy: 'WXS',
      acl: ['phs1'],
    },
  ),
  record(
    'clinical_supplement',
    'xml',
    { cases: ['A', 'B'] },
    { file_size: 2, data_category: 'Clinical', acl: ['open'] },
  ),
  record('annotation', 'note', { samples: 'blood' }, { category: 'General' }),
  mutation('m1', 'A', 's1', 'TP53', { vep_impact: 'HIGH', t_depth: 30, cosmic_id: ['COSM1'] }),
  mutation('m2', 'B', 's1', 'TP53', { vep_impact: 'HIGH', t_depth: 40, gene_id: 'ENSG1' }),
  mutation('m3', 'A', 's2', 'KRAS', { vep_impact: 'LOW' }),
  mutation('m4', 'C', 's3', 'TP53', { vep_impact: 'LOW' }),
];

let store;
beforeAll(async () => {
  store = await storeOf([
    { dictionary: withMutations(compileGenomics().dictionary), records: RECORDS },
  ]);
});
afterAll(() => store.close());

const is = (field, ...values) => ({ op: 'in', field, values });
const all = (...content) => ({ op: 'and', content });
const read = (work, visible?) =>
  store.read((snapshot) => work(snapshot, gdcViews(snapshot, GENES)), visible);

async function parsed({ content }: any) {
  let text = '';
  for await (const piece of content) text += piece;
  return JSON.parse(text);
}

function search(index, given, visible?) {
  return read(async (snapshot, views) => {
    const selection = gdcSelection(views, index, given.filters, given.case_filters);
    return (await parsed(await list(snapshot, index, selection, readSearchParameters(given)))).data;
  }, visible);
}

async function names(index, filters, case_filters?, field = 'submitter_id') {
  const { hits } = await search(index, { filters, case_filters, fields: field, sort: field });
  return hits.map((hit) => hit[field]);
}

test('a case has its roll-ups, clinical lists, summary and placeholders', async () => {
  const { hits } = await search('cases', {
    sort: 'submitter_id',
    expand:
      'summary,summary.data_categories,diagnoses.treatments,project.program,samples.portions,samples.portions.analytes.aliquots',
  });
  expect(hits[0]).toMatchObject({
    case_id: id('A'),
    submitter_aliquot_ids: ['deep', 'direct', 'unused'],
    portion_ids: [id('portion')],
    project: { program: { name: 'TEST' } },
    summary: { file_count: 2, file_size: 9 },
  });
  expect(hits[0].summary.data_categories).toEqual([
    { data_category: 'Clinical', file_count: 1 },
    { data_category: 'Sequencing Reads', file_count: 1 },
  ]);
  const portions = hits[0].samples.flatMap((sample) => sample.portions);
  const placeholder = portions.find((portion) => !portion.submitter_id);
  expect(Object.keys(placeholder).sort()).toEqual(['analytes', 'portion_id']);
  expect(placeholder.analytes.map(({ aliquots }) => aliquots.length)).toEqual([2]);
  expect(hits[1].diagnoses).toEqual([
    { treatments: [{ treatment_id: id('B-rx'), submitter_id: 'B-rx' }] },
  ]);
  expect(hits[2].summary).toMatchObject({ file_count: 0 });
});

test("a file's cases hold only the biospecimens that it comes from", async () => {
  const { hits } = await search('files', {
    sort: 'submitter_id',
    fields:
      'access,type,annotations.entity_submitter_id,associated_entities.entity_submitter_id,cases.samples.submitter_id,cases.samples.portions.analytes.aliquots.submitter_id',
  });
  expect(hits[0]).toEqual({
    id: id('fastq'),
    access: 'controlled',
    type: 'submitted_unaligned_reads',
    annotations: [{ entity_submitter_id: 'blood' }],
    associated_entities: [{ entity_submitter_id: 'direct' }],
    cases: [
      {
        samples: [
          {
            submitter_id: 'blood',
            portions: [{ analytes: [{ aliquots: [{ submitter_id: 'direct' }] }] }],
          },
        ],
      },
    ],
  });
  expect([hits[1].access, hits[1].associated_entities.length]).toEqual(['open', 2]);
  const tumor = is('cases.samples.sample_type', 'primary tumor');
  expect(await names('files', tumor)).toEqual([]);
  expect(await names('files', undefined, tumor)).toEqual(['fastq', 'xml']);
});

test('projects and annotations gather what lies around them', async () => {
  const projects = await search('projects', { expand: 'summary,summary.data_categories' });
  expect(projects.hits).toMatchObject([
    {
      id: 'TEST-P1',
      primary_site: ['KIDNEY', 'Kidney'],
      summary: {
        case_count: 3,
        file_count: 2,
        data_categories: [{ case_count: 2, file_count: 1 }, { case_count: 1 }],
      },
    },
  ]);
  expect((await search('annotations', {})).hits).toMatchObject([
    {
      annotation_id: id('note'),
      entity_type: 'sample',
      entity_id: id('blood'),
      case_submitter_id: 'A',
    },
  ]);
});

test('letter case counts only in some fields, and a facet ignores its own filter', async () => {
  expect(await names('cases', is('submitter_id', 'a'))).toEqual([]);
  expect(await names('cases', is('files.data_type', 'unaligned reads'))).toEqual([]);
  expect(await names('cases', is('cases.demographic.sex_at_birth', 'MALE'))).toEqual(['B']);
  const { aggregations, pagination } = await search('cases', {
    filters: is('cases.primary_site', 'kidney'),
    facets: 'primary_site,project.project_id,diagnoses.age_at_diagnosis',
    size: 0,
  });
  expect(pagination.total).toBe(2);
  expect(aggregations).toEqual({
    primary_site: {
      buckets: [
        { key: 'kidney', doc_count: 2 },
        { key: '_missing', doc_count: 1 },
      ],
    },
    'project.project_id': { buckets: [{ key: 'TEST-P1', doc_count: 2 }] },
    'diagnoses.age_at_diagnosis': { stats: { count: 1, min: 100, max: 100, avg: 100, sum: 100 } },
  });
});

test('genes and variants come from the mutations, and filters cross between the indexes', async () => {
  expect(await names('genes', undefined, undefined, 'gene_id')).toEqual(['ENSG1', 'KRAS']);
  const low = is('ssms.consequence.transcript.annotation.vep_impact', 'low');
  expect(await names('cases', all(is('genes.symbol', 'tp53'), low))).toEqual(['C']);
  expect(
    await names('cases', all(all(is('genes.symbol', 'TP53')), all(is('genes.symbol', 'KRAS')))),
  ).toEqual(['A']);
  expect(await names('cases', is('available_variation_data', 'ssm'))).toEqual(['A', 'B', 'C']);
  expect(await names('genes', low, is('cases.submitter_id', 'A'), 'symbol')).toEqual(['KRAS']);
  expect(await names('ssms', is('cases.submitter_id', 'B'), undefined, 'ssm_id')).toEqual(['s1']);
  expect(
    (await search('ssm_occurrences', { filters: is('genes.gene_id', 'ENSG1') })).pagination.total,
  ).toBe(3);
  const { hits } = await search('ssms', {
    filters: is('cosmic_id', 'cosm1'),
    expand: 'occurrence.case.observation.read_depth',
  });
  expect(hits).toMatchObject([{ ssm_id: 's1', gene_aa_change: ['TP53 A1B'] }]);
  expect(
    hits[0].occurrence
      .map((each) => each.case.observation.map(({ read_depth }) => read_depth.t_depth))
      .sort(),
  ).toEqual([[30], [40]]);
});

test("a gene's score counts the cases in which it meets the filter", async () => {
  const scores = (filter?) =>
    read(async (snapshot, views) => {
      const answer = await topMutatedGenes(
        snapshot,
        gdcSelection(views, 'genes', filter),
        readSearchParameters({ fields: 'symbol' }),
      );
      return (await parsed(answer)).data.hits.map(({ symbol, _score }) => `${symbol} ${_score}`);
    });
  expect(await scores()).toEqual(['TP53 3', 'KRAS 1']);
  expect(await scores(is('case.ssm.consequence.transcript.annotation.vep_impact', 'HIGH'))).toEqual(
    ['TP53 2'],
  );
});

test('survival takes the day of death or the last contact, and quick search ignores letter case', async () => {
  await read(async (snapshot, views) => {
    expect(await survival(snapshot, [gdcSelection(views, 'cases')])).toMatchObject({
      results: [
        {
          donors: [
            {
              submitter_id: 'A',
              project_id: 'TEST-P1',
              time: 10,
              censored: false,
              survivalEstimate: 0.5,
            },
            { submitter_id: 'B', time: 30, censored: true, survivalEstimate: 0.5 },
          ],
        },
      ],
    });
    expect(await quickSearch(snapshot, views, 'BLOO', 1)).toMatchObject({
      total: 2,
      hits: [{ id: btoa(`Case:${id('A')}`) }],
    });
  });
});

describe('a page that is fetched in parts', () => {
  async function inParts(connection, query, size) {
    const found: any[] = [];
    for await (const batch of (await hitBatches(connection, query, size))()) found.push(batch);
    return found;
  }

  test.each([
    ['ssm_occurrences', 'ssm.ssm_id', 'case.submitter_id,ssm.consequence.transcript.gene.symbol'],
    ['cases', 'submitter_id', 'primary_site,aliquot_ids,summary.file_count,project.program.name'],
    ['files', 'file_size', 'acl,cases.samples.submitter_id,cases.files.id'],
  ])('of %s is the page that is fetched whole', async (index, field, fields) => {
    await read(async (snapshot, views) => {
      const sort = [{ field, order: 'desc' }];
      const offset = index === 'ssm_occurrences' ? 1 : 0;
      const query = { entity: views[index], fields: fields.split(','), sort, offset, limit: 3 };
      const [whole] = await inParts(snapshot, query, 10);
      const parts = await inParts(snapshot, query, 2);
      expect([parts.length, parts.flat()]).toEqual([Math.ceil(whole.length / 2), whole]);
    });
  });

  test('reads the records no more often for having more parts', async () => {
    await read(async (snapshot, { cases: entity }) => {
      const readings = async (size) => {
        const statements: string[] = [];
        const rows = (sql) => (statements.push(sql), snapshot.rows(sql));
        await inParts({ ...snapshot, rows }, { entity, fields: ['samples.sample_type'] }, size);
        return statements.filter((sql) => sql.includes(entity.rows)).length;
      };
      expect([await readings(1), await readings(10)]).toEqual([3, 3]);
    });
  });
});

test.each(GDC_INDEXES)(
  'a caller with no project finds no %s, and no error in the usual fields',
  async (index) => {
    const filters = is('cases.demographic.gender', 'male');
    expect((await search(index, { filters }, [])).pagination).toMatchObject({ total: 0, pages: 0 });
    const mapping = await read(async (_, views) => mappingOf(index, views[index]), []);
    expect(mapping.fields).toEqual(
      expect.arrayContaining([...mapping.defaults, `${index.slice(0, -1)}_id`]),
    );
  },
);
