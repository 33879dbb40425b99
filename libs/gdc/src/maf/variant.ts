import { v5 } from 'uuid';
import { MUTATION_SUBTYPES } from '#dictionary';
import { wholeNumberIn } from './spellings.js';

export const NO_BASES = '-';

export interface Variant {
  ncbi_build: string;
  chromosome: string;
  start_position: number;
  end_position: number;
  reference_allele: string;
  tumor_allele: string;
}

export interface DescribedVariant extends Variant {
  ssm_id: string;
  mutation_subtype: string;
  genomic_dna_change: string;
}

const HUMAN_BUILDS: [RegExp, string][] = [
  [/^((grch)?38|hg38)(\.p?\d+)?$/i, 'GRCh38'],
  [/^((grch|b)?37|hg19)(\.p?\d+|-lite)?$/i, 'GRCh37'],
  [/^((ncbi)?36|hg18)(\.\d+)?$/i, 'NCBI36'],
];
const NUMBERED_SEX_CHROMOSOMES: Record<string, string> = { '23': 'X', '24': 'Y' };

/** One spelling for each build, so that a variant has one id whoever wrote the file. */
export function buildNamed(text: string): string {
  const plain = String(wholeNumberIn(text) ?? text);
  return HUMAN_BUILDS.find(([spellings]) => spellings.test(plain))?.[1] ?? text;
}

export function chromosomeNamed(name: string, build: string): string {
  if (/^(x|y|mt?)$/i.test(name)) return `chr${name[0]!.toUpperCase()}`;
  const isSex = /^2[34]$/.test(name) && HUMAN_BUILDS.some(([, human]) => human === build);
  return `chr${isSex ? NUMBERED_SEX_CHROMOSOMES[name] : name}`;
}

/** Adds what follows from a variant, as the GDC works it out. */
export function describeVariant(variant: Variant): DescribedVariant {
  const { ncbi_build, chromosome, start_position: start, end_position: end } = variant;
  const { reference_allele: reference, tumor_allele: tumor } = variant;
  const subtype = MUTATION_SUBTYPES[kindOf(reference, tumor)];
  const name = ['ssm', ncbi_build, chromosome, start, end, subtype, reference, tumor].join('\t');
  return {
    ...variant,
    ssm_id: v5(name, v5.DNS),
    mutation_subtype: subtype,
    genomic_dna_change: `${chromosome}:g.${start}${changeOf(reference, tumor, end)}`,
  };
}

/** From the alleles, since files do not agree on Variant_Type, or lack it. */
function kindOf(reference: string, tumor: string): keyof typeof MUTATION_SUBTYPES {
  const [before, after] = [reference, tumor].map((bases) =>
    bases === NO_BASES ? 0 : bases.length,
  ) as [number, number];
  if (before !== after) return before > after ? 'DEL' : 'INS';
  return (['SNP', 'DNP', 'TNP'] as const)[before - 1] ?? 'ONP';
}

function changeOf(reference: string, tumor: string, end: number): string {
  if (tumor === NO_BASES) return `del${reference}`;
  if (reference === NO_BASES) return `_${end}ins${tumor}`;
  return reference.length + tumor.length === 2 ? `${reference}>${tumor}` : `_${end}delins${tumor}`;
}
