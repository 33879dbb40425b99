/** The Sequence Ontology term that each Variant_Classification stands for. */
const TERMS = new Map([
  ['missense_mutation', 'missense_variant'],
  ['nonsense_mutation', 'stop_gained'],
  ['nonstop_mutation', 'stop_lost'],
  ['silent', 'synonymous_variant'],
  ['frame_shift_del', 'frameshift_variant'],
  ['frame_shift_ins', 'frameshift_variant'],
  ['in_frame_del', 'inframe_deletion'],
  ['in_frame_ins', 'inframe_insertion'],
  // It does not say whether the donor or the acceptor.
  ['splice_site', 'splice_site_variant'],
  ['splice_region', 'splice_region_variant'],
  ['translation_start_site', 'start_lost'],
  ["3'utr", '3_prime_UTR_variant'],
  ["5'utr", '5_prime_UTR_variant'],
  ["3'flank", 'downstream_gene_variant'],
  ["5'flank", 'upstream_gene_variant'],
  ['intron', 'intron_variant'],
  ['igr', 'intergenic_variant'],
  ['rna', 'non_coding_transcript_exon_variant'],
]);

/** Of several terms the first, which VEP makes the most severe. An unknown one stays as it is. */
export function consequenceOf(text: string): string {
  const first = text.split(/[;,&]/, 1)[0]!.trim();
  return TERMS.get(first.toLowerCase()) ?? first;
}
