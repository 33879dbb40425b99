import type { LinkedRecord } from '#rules';

/** The strategies that variants are called from, each with the ending of its flags on an aliquot. */
export const FLAG_ENDINGS = {
  'Low Pass WGS': 'low_pass_wgs',
  'Targeted Sequencing': 'targeted_sequencing',
  WGS: 'wgs',
  WXS: 'wxs',
} as const;
export type Strategy = keyof typeof FLAG_ENDINGS;
export const PAIRED_STRATEGIES = Object.keys(FLAG_ENDINGS) as Strategy[];

/** The rule that settled a pair. With the last two it has no normal. */
export const PAIRING_RULES = [
  'only_normal',
  'selected_normal',
  'sample_type',
  'submitted_first',
  'no_matched_normal',
  'unpaired',
] as const;

export interface NamedRecord {
  id: string;
  submitter_id: string | null;
}

export interface Pair {
  case: NamedRecord;
  strategy: Strategy;
  tumor: NamedRecord;
  normal: NamedRecord | null;
  rule: (typeof PAIRING_RULES)[number];
  reason: string;
  /** Until a submission fixes it. */
  provisional: boolean;
  /** The commit that it was fixed from. */
  commit: number | null;
}

export interface CaseMember extends LinkedRecord {
  /** Of an aliquot: the commit, the submission and the position in it that first brought it. */
  arrival?: number[];
}

export interface CaseFamily extends LinkedRecord {
  /** Its descendants. */
  below: CaseMember[];
  /** The pairs that earlier submissions fixed. */
  fixedPairs?: Pair[];
}

export function namedRecord({ id, properties: { submitter_id } }: LinkedRecord): NamedRecord {
  return { id, submitter_id: typeof submitter_id === 'string' ? submitter_id : null };
}

/** Empty unless the property holds text. */
export function textIn({ properties }: LinkedRecord, name: string): string {
  const value = properties[name];
  return typeof value === 'string' ? value.trim() : '';
}
