import { biobankDictionary } from '#biobank';
import type { Layout } from '#contracts';

/** One of the three arrays of a payload. */
export interface Section {
  /** The record type, which is also the key that wraps each record. */
  type: string;
  array: string;
  layout: Layout;
  key: string[];
  /** A Submit without one of these refuses the whole payload, as does a Delete without a key among them. */
  required: string[];
  dates: string[];
  /** The layout's properties, then the `...OntologyField`s, which say if a term is a code or its text. */
  fields: string[];
}

export const TERM_FORM_SUFFIX = '_ontology_field';

/** Accepted by the original and never used. */
export const UNUSED_FIELDS = ['id', 'submissiontimestamp', 'organisationid'];

function section(
  type: string,
  array: string,
  terms: string[],
  checkedLater: string[] = [],
): Section {
  const { key, properties } = biobankDictionary.types[type]!;
  const names = Object.keys(properties);
  return {
    type,
    array,
    layout: { type, properties: names },
    key,
    required: names.filter((name) => properties[name]!.required && !checkedLater.includes(name)),
    dates: names.filter((name) => properties[name]!.type.startsWith('date')),
    fields: [...names, ...terms.map((term) => term + TERM_FORM_SUFFIX)],
  };
}

/** Missing ones are refused in the Text form, not the Problem form. */
export const REQUIRED_IN_TEXT_FORM = ['material_type', 'storage_temperature'];

/** In the order in which the original names them. */
export const SECTIONS: Section[] = [
  section('diagnosis', 'diagnoses', ['diagnosis_code']),
  section('treatment', 'treatments', ['treatment_code']),
  section(
    'sample',
    'samples',
    ['extraction_site', 'extraction_procedure', 'sample_content'],
    REQUIRED_IN_TEXT_FORM,
  ),
];

export function sectionOf(type: string | undefined): Section | undefined {
  return SECTIONS.find((each) => each.type === type);
}

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

export function pascalCase(name: string): string {
  return camelCase(`_${name}`);
}

/** Such as `Samples[3]`. */
export function pathOf({ array }: Section, position: number): string {
  return `${pascalCase(array)}[${position}]`;
}
