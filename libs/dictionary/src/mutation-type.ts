import { CASE_TYPE, linksTo } from './graph.js';
import { own } from './model.js';
import type { Dictionary, Property, RecordType } from './model.js';

export const MUTATION_TYPE = 'mutation';
const BACKREF = 'mutations';

/** By the MAF's name for each. */
export const MUTATION_SUBTYPES = {
  SNP: 'Single base substitution',
  DEL: 'Small deletion',
  INS: 'Small insertion',
  DNP: 'Di-nucleotide polymorphism',
  TNP: 'Tri-nucleotide polymorphism',
  ONP: 'Oligo-nucleotide polymorphism',
} as const;

const text = (description: string): Property => ({ type: 'string', description });
const texts = (description: string): Property => ({ ...text(description), many: {} });
const reads = (description: string): Property => ({ type: 'integer', minimum: 0, description });
const position = (description: string): Property => ({ ...reads(description), minimum: 1 });
const required = (property: Property): Property => ({ ...property, required: true });

// No hash or version covers these, so a later release may only add optional ones.
const PROPERTIES: Record<string, Property> = {
  submitter_id: required(text('From a MAF, the barcode of the tumour sample and the ssm_id.')),
  ssm_id: required(text('The id of the variant, which is the same in every sample.')),
  ncbi_build: required(text('The reference genome, such as GRCh38.')),
  chromosome: required(text('The chromosome, such as chr12.')),
  start_position: required(position('The first base, counted from 1.')),
  end_position: required(position('The last base.')),
  reference_allele: required(text('The bases of the reference, or - for an insertion.')),
  tumor_allele: required(text('The bases of the tumour, or - for a deletion.')),
  mutation_subtype: required({
    ...text('The kind of change.'),
    values: Object.values(MUTATION_SUBTYPES),
  }),
  genomic_dna_change: required(text('The change, such as chr12:g.25245350C>T.')),
  symbol: text('The symbol of the gene, such as KRAS.'),
  gene_id: text('The Ensembl id of the gene.'),
  biotype: text('The kind of transcript, such as protein_coding.'),
  transcript_id: text('The transcript that the consequence is for.'),
  is_canonical: { type: 'boolean', description: "Whether that is the gene's main transcript." },
  consequence_type: text('The Sequence Ontology term, such as missense_variant.'),
  aa_change: text('The change of the protein, such as G12D.'),
  hgvsc: text('The change of the coding sequence, such as c.35G>A.'),
  vep_impact: text('The impact according to VEP, such as MODERATE.'),
  sift_impact: text('The impact according to SIFT, such as deleterious.'),
  polyphen_impact: text('The impact according to PolyPhen, such as benign.'),
  cosmic_id: texts('The ids of the variant in COSMIC.'),
  tumor_sample_barcode: text('The tumour sample in which it was found.'),
  matched_norm_sample_barcode: text('The normal sample with which that was compared.'),
  t_depth: reads('Reads at this place in the tumour.'),
  t_ref_count: reads('Those that have the reference allele.'),
  t_alt_count: reads('Those that have the tumour allele.'),
  n_depth: reads('Reads at this place in the normal sample.'),
  callers: texts('The programs that called it.'),
  center: text('Where it was sequenced.'),
};

/** A mutation has these as its dictionary defines them for a case. */
const SYSTEM_PROPERTIES = ['state', 'created_datetime', 'updated_datetime'];

/**
 * A dictionary as it is used: with the built-in type, if it has cases and the names are free.
 * The type is never stored, so a dictionary's hash and version do not depend on it.
 */
export function withMutations(dictionary: Dictionary): Dictionary {
  const parent = dictionary.graph && own(dictionary.types, CASE_TYPE);
  if (!parent || namesAreTaken(dictionary, parent)) return dictionary;
  const system = Object.entries(parent.properties).filter(
    ([name, { system, required }]) => system && !required && SYSTEM_PROPERTIES.includes(name),
  );
  const mutation: RecordType = {
    title: 'Mutation',
    description: 'One simple somatic variant in one tumour sample.',
    category: 'analysis',
    built_in: true,
    key: ['submitter_id'],
    properties: { ...PROPERTIES, ...Object.fromEntries(system) },
    links: {
      cases: { target: CASE_TYPE, backref: BACKREF, multiplicity: 'many_to_one', required: true },
    },
  };
  return { ...dictionary, types: { ...dictionary.types, [MUTATION_TYPE]: mutation } };
}

/** False where the dictionary has a type of that name of its own. */
export function hasMutations({ types }: Dictionary): boolean {
  return own(types, MUTATION_TYPE)?.built_in === true;
}

function namesAreTaken(dictionary: Dictionary, { properties, links }: RecordType): boolean {
  return (
    MUTATION_TYPE in dictionary.types ||
    BACKREF in { ...properties, ...links } ||
    linksTo(dictionary, CASE_TYPE).some(({ backref }) => backref === BACKREF)
  );
}
