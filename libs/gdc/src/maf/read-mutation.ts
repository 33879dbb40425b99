import { LINK_SAMPLE } from '#contracts';
import type { Properties } from '#contracts';
import type { MafField } from './columns.js';
import { consequenceOf } from './consequences.js';
import { NO_CHROMOSOME, bareChromosome, wholeNumberIn } from './spellings.js';
import { NO_BASES, buildNamed, chromosomeNamed, describeVariant } from './variant.js';
import type { Variant } from './variant.js';

/** The texts that a row has for a field, in the order of its columns, without the empty ones. */
export type MafRow = (field: MafField) => string[];

export interface MafFault {
  field: MafField;
  code: string;
  /** Absent for an empty cell. */
  text?: string;
  /** It follows the heading and the text in a sentence. */
  problem: string;
}

const BASES = /^(-|[ACGTN]+)$/;
const COUNTS = ['t_depth', 't_ref_count', 't_alt_count', 'n_depth'] as const;

const asWritten = (text: string): string => text;
const withoutScore = (text: string): string => text.split('(', 1)[0]!.trim();
const items = (text: string): string[] | undefined => {
  const all = text.split(/[;,|&]/).map((item) => item.replaceAll('*', '').trim());
  return all.some(Boolean) ? [...new Set(all.filter(Boolean))] : undefined;
};

/** Undefined or '' for text that stands for no value. */
const ANNOTATIONS: [MafField, (text: string) => unknown][] = [
  ['symbol', (text) => (text === 'Unknown' ? undefined : text)],
  ['gene_id', (text) => /^ENS[A-Z]*G\d+/.exec(text)?.[0]],
  ['biotype', asWritten],
  ['transcript_id', asWritten],
  ['consequence_type', consequenceOf],
  ['aa_change', (text) => text.replace(/^p\./, '').replace('%3D', '=')],
  ['hgvsc', asWritten],
  ['vep_impact', asWritten],
  ['sift_impact', withoutScore],
  ['polyphen_impact', withoutScore],
  ['cosmic_id', (text) => (text === 'NONE' ? undefined : items(text))],
  ['matched_norm_sample_barcode', asWritten],
  ['callers', items],
  ['center', asWritten],
];

/** The mutation record of one row. Where there are faults, it holds only what could be read. */
export function readMutation(
  row: MafRow,
  marksCanonical: boolean,
): { record: Properties; faults: MafFault[] } {
  const faults: MafFault[] = [];
  const variant = readVariant(row, faults);
  const barcode = needed(row, 'tumor_sample_barcode', faults);
  const described = variant && describeVariant(variant);
  const record: Properties = { ...described };
  if (barcode) {
    if (described) record.submitter_id = `${barcode}:${described.ssm_id}`;
    record.tumor_sample_barcode = barcode;
    record.cases = [{ [LINK_SAMPLE]: { barcode, ids: row('cases') } }];
  }
  for (const [field, read] of ANNOTATIONS) {
    const value = row(field).map(read).find(Boolean);
    if (value) record[field] = value;
  }
  // VEP leaves the cell empty for no.
  if (marksCanonical) record.is_canonical = /^(yes|true|1)$/i.test(row('is_canonical')[0] ?? '');
  for (const field of COUNTS) {
    const count = wholeNumber(field, row(field)[0], 0, faults);
    if (count !== undefined) record[field] = count;
  }
  return { record, faults };
}

function readVariant(row: MafRow, faults: MafFault[]): Variant | undefined {
  const build = buildNamed(needed(row, 'ncbi_build', faults) ?? '');
  const chromosome = chromosomeOf(needed(row, 'chromosome', faults), faults);
  const start = wholeNumber('start_position', needed(row, 'start_position', faults), 1, faults);
  const end = wholeNumber('end_position', row('end_position')[0], start ?? 1, faults);
  const reference = allele('reference_allele', needed(row, 'reference_allele', faults), faults);
  // Of a tumour's two alleles, either may be the one that differs.
  const first = needed(row, 'tumor_allele', faults);
  const differing = row('tumor_allele').find((text) => text.toUpperCase() !== reference);
  const tumor = allele('tumor_allele', differing, faults);
  if (first && !differing) {
    const problem = 'is the reference allele, so the row holds no variant.';
    faults.push({ field: 'tumor_allele', code: 'no_variant', text: first, problem });
  }
  if (faults.length > 0 || !chromosome || !start || !reference || !tumor) return undefined;
  return {
    ncbi_build: build,
    chromosome: chromosomeNamed(chromosome, build),
    start_position: start,
    // An insertion is placed by the bases on both sides of it.
    end_position: end ?? start + (reference === NO_BASES ? 1 : reference.length - 1),
    reference_allele: reference,
    tumor_allele: tumor,
  };
}

function needed(row: MafRow, field: MafField, faults: MafFault[]): string | undefined {
  const [text] = row(field);
  if (!text) faults.push({ field, code: 'required', problem: 'is required.' });
  return text;
}

function wholeNumber(
  field: MafField,
  text: string | undefined,
  least: number,
  faults: MafFault[],
): number | undefined {
  if (text === undefined) return undefined;
  const number = wholeNumberIn(text) ?? NaN;
  if (number >= least) return number;
  const code = number < least ? 'out_of_range' : 'invalid_type';
  faults.push({ field, code, text, problem: `is not a whole number of at least ${least}.` });
  return undefined;
}

function chromosomeOf(text: string | undefined, faults: MafFault[]): string | undefined {
  const name = text && bareChromosome(text);
  if (text && !name)
    faults.push({ field: 'chromosome', code: 'invalid_type', text, problem: NO_CHROMOSOME });
  return name;
}

function allele(field: MafField, text: string | undefined, faults: MafFault[]): string | undefined {
  const bases = text?.toUpperCase();
  if (bases === undefined || BASES.test(bases)) return bases;
  const problem = 'is no allele. Write the bases A, C, G, T and N, or - for none.';
  faults.push({ field, code: 'invalid_allele', text, problem });
  return undefined;
}
