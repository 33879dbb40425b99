import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { quote } from '#rules';
import type { LinkedRecord } from '#rules';
import { textIn } from '../pairing/pair.js';
import type { CaseFamily } from '../pairing/pair.js';
import type { BamHeader } from './bam-header.js';

/** A record that is being checked, with what its checks asked to know of it. */
export interface Subject extends CaseFamily {
  /** Of a file: the bytes that are stored for it and passed their checks. */
  bytes?: { size: number; md5: string };
  /** Of a BAM file with such bytes. */
  bam?: { header: BamHeader; readGroups: LinkedRecord[] };
  /** The other records that have the same `shared` values: how many, and the name of one. */
  twins?: { count: number; name: string };
}

export interface CheckContext {
  dictionary: Dictionary;
  /** The names of the registered capture kits. */
  kits: Set<string>;
}

export interface Fault {
  record: LinkedRecord;
  message: string;
}

export interface ReadinessCheck {
  code: string;
  severity: 'error' | 'warning';
  title: string;
  advice: string;
  /** The types of its subjects. None where the dictionary lacks what it checks. */
  types(dictionary: Dictionary): string[];
  /** The types of the descendants that it reads. */
  below?(dictionary: Dictionary): string[];
  needs?: 'bytes' | 'bam' | 'fixedPairs';
  /** Its subjects are only the records that have the same values in these as another has. */
  shared?: string[];
  find(subject: Subject, context: CheckContext): Fault[];
}

/** Those of the properties that the type has. */
export function fieldsOf({ types }: Dictionary, type: string, names: string[]): string[] {
  return names.filter((name) => own(own(types, type)?.properties, name));
}

/** The type, if it has every one of the properties. */
export function typeWith(type: string, ...names: string[]): (dictionary: Dictionary) => string[] {
  return (dictionary) =>
    own(dictionary.types, type) && fieldsOf(dictionary, type, names).length === names.length
      ? [type]
      : [];
}

export function isGiven(value: unknown): boolean {
  return typeof value === 'string' ? value.trim() !== '' : value !== undefined && value !== null;
}

/** A value that only says that there is none. */
export function isPlaceholder(text: string): boolean {
  return /^(unknown|unspecified|not (reported|applicable|allowed to collect))$/i.test(text);
}

export function nameOf(record: LinkedRecord): string {
  return quote(textIn(record, 'submitter_id') || record.id);
}

const MOST_LISTED = 5;

export function someOf(names: string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return names.slice(0, MOST_LISTED).join(', ') + more;
}

export function twinsInWords({ twins }: Subject): string {
  const { name, count } = twins!;
  return quote(name) + (count > 1 ? ` and ${count - 1} more` : '');
}
