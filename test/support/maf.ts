/** KRAS G12D, as a current MAF of the GDC has it. */
export const KRAS = {
  Hugo_Symbol: 'KRAS',
  Entrez_Gene_Id: '3845',
  Center: 'BI',
  NCBI_Build: 'GRCh38',
  Chromosome: 'chr12',
  Start_Position: '25245350',
  End_Position: '25245350',
  Variant_Classification: 'Missense_Mutation',
  Variant_Type: 'SNP',
  Reference_Allele: 'C',
  Tumor_Seq_Allele1: 'C',
  Tumor_Seq_Allele2: 'T',
  Tumor_Sample_Barcode: 'TCGA-AA-0001-01A-11D-A000-08',
  HGVSc: 'c.35G>A',
  HGVSp_Short: 'p.G12D',
  Transcript_ID: 'ENST00000256078',
  t_depth: '80',
  t_alt_count: '31',
  Allele: 'T',
  Gene: 'ENSG00000133703',
  Consequence: 'missense_variant;splice_region_variant',
  CANONICAL: 'YES',
  SIFT: 'deleterious(0)',
  PolyPhen: 'benign(0.303)',
  IMPACT: 'MODERATE',
  COSMIC: 'COSM1135366;COSM521',
  case_id: '',
  callers: 'muse;mutect2*',
};

export const KRAS_ID = 'edd1ae2c-3ca9-52bd-a124-b09ed304fcc2';

/** Each row is `base` with some cells changed. */
export function maf(changes: object[], base: object = KRAS, comments = '#version gdc-1.0.0\n') {
  const lines = [Object.keys(base), ...changes.map((each) => Object.values({ ...base, ...each }))];
  return comments + lines.map((cells) => `${cells.join('\t')}\n`).join('');
}
