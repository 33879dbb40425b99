/** The columns that are read, by what each gives, the best first. Their letter case varies. */
export const MAF_COLUMNS = {
  ncbi_build: ['NCBI_Build'],
  chromosome: ['Chromosome'],
  start_position: ['Start_Position'],
  end_position: ['End_Position'],
  reference_allele: ['Reference_Allele'],
  tumor_allele: ['Allele', 'Tumor_Seq_Allele2', 'Tumor_Seq_Allele1'],
  symbol: ['Hugo_Symbol', 'SYMBOL'],
  gene_id: ['Gene'],
  biotype: ['BIOTYPE'],
  transcript_id: ['Transcript_ID', 'Annotation_Transcript', 'i_transcript_name'],
  is_canonical: ['CANONICAL'],
  consequence_type: ['One_Consequence', 'Consequence', 'Variant_Classification'],
  aa_change: ['HGVSp_Short', 'Protein_Change', 'amino_acid_change', 'AAChange'],
  hgvsc: ['HGVSc', 'cDNA_Change'],
  vep_impact: ['IMPACT'],
  sift_impact: ['SIFT'],
  polyphen_impact: ['PolyPhen'],
  cosmic_id: ['COSMIC'],
  tumor_sample_barcode: ['Tumor_Sample_Barcode'],
  matched_norm_sample_barcode: ['Matched_Norm_Sample_Barcode'],
  t_depth: ['t_depth'],
  t_ref_count: ['t_ref_count'],
  t_alt_count: ['t_alt_count'],
  n_depth: ['n_depth'],
  callers: ['callers'],
  center: ['Center'],
  cases: ['case_id', 'Tumor_Sample_UUID'],
} as const;

export type MafField = keyof typeof MAF_COLUMNS;

export const REQUIRED_MAF_FIELDS: MafField[] = [
  'ncbi_build',
  'chromosome',
  'start_position',
  'reference_allele',
  'tumor_allele',
  'tumor_sample_barcode',
];

const SIGNS = [
  'hugo_symbol',
  'tumor_sample_barcode',
  'tumor_seq_allele2',
  'variant_classification',
];
const OF_RECORDS = /^\*?(submitter_id|cases\..*)$/;

/** A table of records may have some of a MAF's columns, and is told apart by what names them. */
export function isMafHeader(headings: string[]): boolean {
  const given = headings.map((heading) => heading.trim().toLowerCase());
  const joined = given.map((heading) => heading.replace(/[ .-]/g, '_'));
  return (
    SIGNS.filter((sign) => joined.includes(sign)).length > 1 &&
    !given.some((heading) => OF_RECORDS.test(heading))
  );
}
