import type { Finding } from '#contracts';
import type { ValueLink } from '#dictionary';

export type FieldType = 'string' | 'integer' | 'float' | 'date' | 'datetime' | 'boolean';

export interface FieldDraft {
  name: string;
  heading: string;
  type: FieldType;
  key?: 'global' | 'local';
  /** `to` is `entity:field`. */
  link?: { to: string; relationship: ValueLink['relationship'] };
  coding?: { name: string; codes: number; sparse: boolean };
  multi_select?: true;
  /** Why it was drafted so, in short sentences. */
  reasons: string[];
}

export interface EntityDraft {
  name: string;
  file: string;
  sheet?: string;
  rows: number;
  fields: FieldDraft[];
}

/** The codes in the codings file are the only values of the data that it holds. */
export interface DatasetDraft {
  /** CSV text by file name. Empty where there is no table to describe. */
  files: Record<string, string>;
  /** The entity that holds the global key. */
  main?: string;
  entities: EntityDraft[];
  /** After an error, the data will not load until it is mended. */
  findings: Finding[];
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
