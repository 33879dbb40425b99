import { join } from 'node:path';
import { v5 } from 'uuid';
import { withMutations } from '#dictionary';
import { compileDictionary } from '#gdc';
import { aggregationsOf } from '../../apps/search/src/api/gdc/aggregations.js';
import { hitBatches } from '../../apps/search/src/api/gdc/hit-batches.js';
import { mappingOf } from '../../apps/search/src/api/gdc/mapping.js';
import { GDC_INDEXES, gdcViews } from '../../apps/search/src/api/gdc/views/index.js';
import { hits } from '../../apps/search/src/engine/index.js';
import { readFolder } from '../support/gdc-dictionaries.js';
import { storeOf } from '../support/search-store.js';

// Synthetic records under the GDC's own dictionary, which has workflows and index files.

const root = process.env.ACCESSION_CONFORMANCE_DIR;
if (!root) throw new Error('Set ACCESSION_CONFORMANCE_DIR to the folder of reference data.');

const NO_GENES = `(SELECT '' AS gene_id, '' AS symbol, '' AS name, '' AS biotype, '' AS gene_chromosome,
  0 AS gene_start, 0 AS gene_end, 0 AS gene_strand, [''] AS cytoband, [''] AS synonyms,
  false AS is_cancer_gene_census, '' AS canonical_transcript_id, '' AS description,
  0 AS canonical_transcript_length, 0 AS canonical_transcript_length_cds,
  0 AS canonical_transcript_length_genomic WHERE false)`;

const id = (type) => v5(type, v5.DNS);
let store;

beforeAll(async () => {
  const files = readFolder(join(root, 'gdc', 'gdc-dictionary', 'schemas'));
  const dictionary = withMutations(
    compileDictionary({ name: 'gdc', version: '1.0.0' }, files).dictionary,
  );
  /** There is one record of each type, named after it. */
  const record = (type, parent?, more = {}) => {
    const links = Object.entries(dictionary.types[type]!.links ?? {}).filter(
      ([, { target }]) => target === parent,
    );
    const linked = Object.fromEntries(
      links.slice(0, 1).map(([name]) => [name, [{ id: id(parent) }]]),
    );
    return { type, id: id(type), properties: { submitter_id: type, ...linked, ...more } };
  };
  const records = [
    record('case'),
    record('demographic', 'case'),
    record('follow_up', 'case'),
    record('molecular_test', 'follow_up'),
    record('sample', 'case'),
    record('slide', 'sample'),
    record('aliquot', 'sample'),
    record('annotation', 'aliquot'),
    record('read_group', 'aliquot'),
    record('submitted_unaligned_reads', 'read_group'),
    record('alignment_workflow', 'submitted_unaligned_reads'),
    record('aligned_reads', 'alignment_workflow'),
    record('aligned_reads_index', 'aligned_reads'),
    record('rna_expression_workflow', 'aligned_reads'),
    record('gene_expression', 'rna_expression_workflow'),
    record('mutation', 'case', { ssm_id: 's', symbol: 'KRAS', transcript_id: 't' }),
  ];
  store = await storeOf([{ dictionary, records }]);
});
afterAll(() => store.close());

const read = (work) => store.read((snapshot) => work(snapshot, gdcViews(snapshot, NO_GENES)));

test('a file has its workflows, its index and the case that it comes from', async () => {
  const paths = [
    'analysis.input_files',
    'analysis.metadata.read_groups',
    'index_files',
    'downstream_analyses.output_files',
    'cases.follow_ups.molecular_tests',
  ];
  const found = await read((snapshot, { files }) =>
    hits(snapshot, {
      entity: files,
      fields: ['type', ...paths.map((path) => `${path}.submitter_id`)],
      sort: [{ field: 'type', order: 'asc' }],
    }),
  );
  expect(found.map(({ type }) => type)).toEqual([
    'aligned_reads',
    'gene_expression',
    'submitted_unaligned_reads',
  ]);
  const only = (submitter_id) => [{ submitter_id }];
  expect(found[0]).toEqual({
    id: id('aligned_reads'),
    type: 'aligned_reads',
    analysis: {
      input_files: only('submitted_unaligned_reads'),
      metadata: { read_groups: only('read_group') },
    },
    index_files: only('aligned_reads_index'),
    downstream_analyses: [{ output_files: only('gene_expression') }],
    cases: [{ follow_ups: [{ molecular_tests: only('molecular_test') }] }],
  });
});

test.each(GDC_INDEXES)(
  'every field that %s maps can be read, whole or in parts, and every default one counted',
  async (index) => {
    await read(async (snapshot, views) => {
      const entity = views[index];
      const { fields, defaults } = mappingOf(index, entity);
      const whole = await hits(snapshot, { entity, fields });
      expect(whole.length).toBeGreaterThan(0);
      const inParts: any[] = [];
      for await (const batch of (await hitBatches(snapshot, { entity, fields }))())
        inParts.push(...batch);
      expect(inParts).toEqual(whole);
      const { aggregations } = await aggregationsOf(snapshot, index, { entity }, defaults);
      expect(Object.keys(aggregations)).toEqual(defaults);
    });
  },
  120_000,
);
