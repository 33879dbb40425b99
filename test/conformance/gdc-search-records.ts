import { KRAS_G12D } from '../support/gdc-search.js';
import { entity } from '../support/gdc.js';

export const CASE = 'TCGA-AB-2802';

const READ_GROUP = {
  experiment_name: 'E',
  sequencing_center: 'C',
  platform: 'Illumina',
  library_name: 'L',
  library_selection: 'PCR',
  library_strategy: 'WXS',
  is_paired_end: true,
  read_length: 100,
  read_group_name: 'R',
};

/** Around one case of TCGA-LAML, so that every index has documents. */
export const SYNTHETIC = [
  entity(
    'sample',
    'S',
    { cases: CASE },
    { sample_type: 'Primary Tumor', tissue_type: 'Tumor', tumor_descriptor: 'Primary' },
  ),
  entity('portion', 'P', { samples: 'S' }),
  entity('slide', 'SL', { portions: 'P' }, { section_location: 'TOP' }),
  entity('analyte', 'AN', { portions: 'P' }, { analyte_type: 'DNA' }),
  entity('aliquot', 'AL', { analytes: 'AN' }),
  entity('read_group', 'RG', { aliquots: 'AL' }, READ_GROUP),
  entity(
    'submitted_unaligned_reads',
    'F',
    { read_groups: 'RG' },
    {
      file_name: 'reads.fastq',
      file_size: 20,
      md5sum: 'a'.repeat(32),
      data_category: 'Sequencing Reads',
      data_type: 'Unaligned Reads',
      data_format: 'FASTQ',
      experimental_strategy: 'WXS',
      acl: ['phs000178'],
    },
  ),
  entity(
    'annotation',
    'N',
    { aliquots: 'AL' },
    { category: 'General', classification: 'Observation', notes: 'Synthetic', status: 'Approved' },
  ),
  entity(
    'mutation',
    'M',
    { cases: CASE },
    {
      ...KRAS_G12D,
      aa_change: 'G12D',
      cosmic_id: ['COSM1135366'],
      t_depth: 9,
      t_ref_count: 5,
      t_alt_count: 4,
      n_depth: 7,
    },
  ),
];

const SYNTHETIC_GENE = {
  gene_id: 'ENSG00000133703',
  symbol: 'KRAS',
  name: 'Synthetic',
  description: 'Synthetic',
  biotype: 'protein_coding',
  gene_chromosome: 12,
  gene_start: 1,
  gene_end: 90,
  gene_strand: -1,
  cytoband: '12p12.1',
  synonyms: 'A|B',
  canonical_transcript_id: 'ENST1',
  canonical_transcript_length: 60,
  canonical_transcript_length_cds: 30,
  canonical_transcript_length_genomic: 90,
};

export const GENE_TABLE = [Object.keys(SYNTHETIC_GENE), Object.values(SYNTHETIC_GENE)]
  .map((cells) => cells.join('\t'))
  .join('\n');

const SET_BY_THE_SERVER = [
  'state',
  'created_datetime',
  'updated_datetime',
  'file_id',
  'access',
  'version',
  'data_release',
];

/** The records in some sample replies, with synthetic ones to link them. `dataOf` reads a reply. */
export function recordsShownIn(dataOf, tenant, dropped: string[]) {
  const shown = (type, parents, object, more = {}) => {
    const left = [...SET_BY_THE_SERVER, ...dropped, `${type}_id`];
    const given = Object.entries(object).filter(
      ([name, value]) => value !== null && !left.includes(name),
    );
    return entity(type, object.submitter_id, parents, { ...Object.fromEntries(given), ...more });
  };
  const [{ id, diagnoses }] = dataOf('cases.op-equals.json').hits;
  const attributes = dataOf('cases.op-not.json')
    .hits.flatMap((hit) => hit.follow_ups)
    .flatMap((visit) => visit.other_clinical_attributes);
  const { cases, ...file } = dataOf('files.one-expand-samples.json');
  const [sample] = cases[0].samples;
  const stored = { file_name: 'reads', file_size: 1, md5sum: 'a'.repeat(32) };
  return [
    tenant.aCase('C', { id, disease_type: 'Not Reported', primary_site: 'Not Reported' }),
    ...diagnoses.map((each) => shown('diagnosis', { cases: 'C' }, each)),
    entity('follow_up', 'V', { cases: 'C' }, { days_to_follow_up: 1 }),
    ...attributes.map((each) => shown('other_clinical_attribute', { follow_ups: 'V' }, each)),
    shown('sample', { cases: 'C' }, sample, {
      preservation_method: 'Unknown',
      specimen_type: 'Unknown',
    }),
    entity('aliquot', 'AL', { samples: sample.submitter_id }),
    entity(
      'read_group',
      'RG',
      { aliquots: 'AL' },
      { ...READ_GROUP, target_capture_kit: 'Unknown' },
    ),
    entity(
      'submitted_aligned_reads',
      'F',
      { read_groups: 'RG' },
      {
        ...stored,
        data_category: 'Sequencing Reads',
        data_type: 'Aligned Reads',
        data_format: 'BAM',
        experimental_strategy: 'WGS',
      },
    ),
    entity(
      'alignment_workflow',
      'W',
      { submitted_aligned_reads_files: 'F' },
      { workflow_link: 'synthetic', workflow_type: 'BWA-aln' },
    ),
    shown('aligned_reads', { alignment_workflows: 'W' }, { ...stored, ...file }),
  ];
}
