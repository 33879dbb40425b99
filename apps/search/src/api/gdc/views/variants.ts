import type { Entity, Relation } from '../../../engine/model.js';
import { column, columns, derivedId, joined, view } from './view.js';
import type { Fields, Relations } from './view.js';

const GENE_NUMBERS = [
  'gene_start',
  'gene_end',
  'gene_strand',
  'canonical_transcript_length',
  'canonical_transcript_length_cds',
  'canonical_transcript_length_genomic',
];

// Each of these takes `mutations`, the subquery that `mutationRows` gives.

/** Where records disagree the least value counts, so that a reply does not depend on their order. */
function least(names: string[]): string {
  return names.map((name) => `min(${name}) AS ${name}`).join(', ');
}

/** An object that only groups some more columns of the same row. */
function part(name: string, rows: string, fields: Fields, relations?: () => Relations): Relation {
  return joined(view(name, rows, [['id', column('id')], ...fields], relations), 'key', 'key');
}

export function geneView(mutations: string, geneTable: string): Entity {
  const rows = `(SELECT g_m.g_gene AS key, g_m.g_gene AS g_node, g_m.gene_id,
      coalesce(g_t.symbol, g_m.symbol) AS symbol, coalesce(g_t.biotype, g_m.biotype) AS biotype,
      coalesce(g_t.gene_chromosome, regexp_replace(g_m.chromosome, '^chr', '')) AS gene_chromosome,
      coalesce(g_t.canonical_transcript_id, g_m.canonical) AS canonical_transcript_id,
      g_t.name, g_t.description, g_t.is_cancer_gene_census,
      ${GENE_NUMBERS.map((name) => `g_t.${name}::BIGINT AS ${name}`).join()},
      CASE WHEN len(g_t.cytoband) > 0 THEN g_t.cytoband END AS cytoband,
      CASE WHEN len(g_t.synonyms) > 0 THEN g_t.synonyms END AS synonyms
    FROM (
      SELECT g_gene, gene_id, ${least(['symbol', 'biotype', 'chromosome'])},
        min(transcript_id) FILTER (is_canonical) AS canonical
      FROM ${mutations} WHERE gene_id IS NOT NULL GROUP BY g_gene, gene_id) g_m
    LEFT JOIN ${geneTable} g_t ON g_t.gene_id = g_m.gene_id)`;
  return view('gene', rows, [
    ['id', column('gene_id')],
    ...columns('text', [
      'gene_id',
      'symbol',
      'name',
      'description',
      'biotype',
      'gene_chromosome',
      'canonical_transcript_id',
    ]),
    ...columns('integer', GENE_NUMBERS),
    ...columns('text', ['cytoband', 'synonyms'], true),
    ...columns('boolean', ['is_cancer_gene_census']),
  ]);
}

/** From a gene to the transcripts that its mutations name. */
export function transcriptsOfGenes(mutations: string): Relation {
  const rows = `(SELECT hash(g_gene, transcript_id) AS key, g_gene, transcript_id, bool_or(is_canonical) AS is_canonical
    FROM ${mutations} WHERE transcript_id IS NOT NULL GROUP BY g_gene, transcript_id)`;
  const transcripts = view('gene_transcript', rows, [
    ['id', column('transcript_id')],
    ...columns('text', ['transcript_id']),
    ...columns('boolean', ['is_canonical']),
  ]);
  return joined(transcripts, 'g_node', 'g_gene', true);
}

function consequences(mutations: string, genes: Entity): Entity {
  const identity = ['ssm_id', 'gene_id', 'transcript_id', 'consequence_type', 'aa_change'];
  const impacts = ['vep_impact', 'sift_impact', 'polyphen_impact', 'hgvsc'];
  const rows = `(SELECT hash(${identity.join(', ')}) AS key, ${derivedId(...identity)} AS id,
      g_ssm, g_gene, ${identity.join(', ')}, ${least(impacts)}, bool_or(is_canonical) AS is_canonical
    FROM ${mutations} GROUP BY g_ssm, g_gene, ${identity.join(', ')})`;
  const transcript = [
    ...columns('text', identity.slice(2)),
    ...columns('boolean', ['is_canonical']),
  ];
  return view(
    'consequence',
    rows,
    [
      ['id', column('id')],
      ['consequence_id', column('id')],
    ],
    () => ({
      transcript: part('transcript', rows, transcript, () => ({
        gene: joined(genes, 'g_gene', 'key'),
        annotation: part('transcript_annotation', rows, columns('text', impacts)),
      })),
    }),
  );
}

export function ssmView(mutations: string, genes: Entity): Entity {
  const texts = [
    'ncbi_build',
    'chromosome',
    'reference_allele',
    'tumor_allele',
    'mutation_subtype',
    'genomic_dna_change',
  ];
  const positions = ['start_position', 'end_position'];
  const distinct = (values: string): string => `nullif(list_sort(list_distinct(${values})), [])`;
  const rows = `(SELECT g_ssm AS key, g_ssm AS g_node, ssm_id, ${least([...texts, ...positions])},
      'Simple Somatic Mutation' AS mutation_type,
      ${distinct("list(symbol || ' ' || aa_change)")} AS gene_aa_change,
      ${distinct('flatten(list(cosmic_id))')} AS cosmic_id
    FROM ${mutations} GROUP BY g_ssm, ssm_id)`;
  const fields: Fields = [
    ['id', column('ssm_id')],
    ...columns('text', ['ssm_id', 'mutation_type', ...texts]),
    ...columns('integer', positions),
    ...columns('text', ['gene_aa_change', 'cosmic_id'], true),
  ];
  return view('ssm', rows, fields, () => ({
    consequence: joined(consequences(mutations, genes), 'g_node', 'g_ssm', true),
  }));
}

/** One for each mutation record. */
export function observationView(rows: string): Entity {
  const fields: Fields = [
    ['id', column('id')],
    ['observation_id', column('id')],
    ...columns('text', ['center']),
  ];
  return view('observation', rows, fields, () => ({
    read_depth: part(
      'read_depth',
      rows,
      columns('integer', ['t_depth', 't_ref_count', 't_alt_count', 'n_depth']),
    ),
    sample: part(
      'observed_sample',
      rows,
      columns('text', ['tumor_sample_barcode', 'matched_norm_sample_barcode']),
    ),
    variant_calling: part('variant_calling', rows, [
      ['variant_caller', column('callers', 'text', true)],
    ]),
  }));
}
