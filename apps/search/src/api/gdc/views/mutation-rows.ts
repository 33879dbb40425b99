import { MUTATION_TYPE } from '#dictionary';
import type { Kind } from '../../../engine/model.js';
import type { Graph } from './graph.js';
import { sqlType, valueOf } from './view.js';

// prettier-ignore
const COLUMNS: [Kind, boolean, string[]][] = [
  ['text', false, [
    'id', 'ssm_id', 'ncbi_build', 'chromosome', 'reference_allele', 'tumor_allele', 'mutation_subtype',
    'genomic_dna_change', 'symbol', 'gene_id', 'biotype', 'transcript_id', 'consequence_type',
    'aa_change', 'hgvsc', 'vep_impact', 'sift_impact', 'polyphen_impact', 'tumor_sample_barcode',
    'matched_norm_sample_barcode', 'center',
  ]],
  ['integer', false, ['start_position', 'end_position', 't_depth', 't_ref_count', 't_alt_count', 'n_depth']],
  ['boolean', false, ['is_canonical']],
  ['text', true, ['cosmic_id', 'callers']],
];

/**
 * The mutation records of some cases, with a column for each property, and the keys `g_case`,
 * `g_ssm` and `g_gene`. A gene with no id of its own takes that of its symbol in the gene table,
 * or else goes by its symbol.
 */
export function mutationRows(graph: Graph, geneTable: string, cases: string): string {
  const mutations = graph.entity(MUTATION_TYPE);
  const values = COLUMNS.flatMap(([kind, many, names]) =>
    names.map(
      (name) =>
        `TRY_CAST(${valueOf(mutations, name, 'g_r')} AS ${sqlType({ kind, many })}) AS ${name}`,
    ),
  );
  const gene = 'coalesce(g_m.gene_id, g_t.gene_id, g_m.symbol)';
  return `(SELECT g_m.* REPLACE (${gene} AS gene_id), hash(g_m.ssm_id) AS g_ssm,
      CASE WHEN ${gene} IS NOT NULL THEN hash(${gene}) END AS g_gene
    FROM (
      SELECT hash(g_r.key, g_c.key) AS key, g_c.key AS g_case,
        ${valueOf(graph.entity('case'), 'id', 'g_c')} AS case_id, ${values.join(', ')}
      FROM ${mutations.rows} g_r JOIN ${graph.links(MUTATION_TYPE, 'case')} g_l ON g_l.near = g_r.key
      JOIN ${cases} g_c ON g_c.key = g_l.far) g_m
    LEFT JOIN (SELECT symbol, min(gene_id) AS gene_id FROM ${geneTable} GROUP BY symbol) g_t
      ON g_t.symbol = g_m.symbol
    WHERE g_m.ssm_id IS NOT NULL)`;
}
