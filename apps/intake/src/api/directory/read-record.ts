import type { Properties } from '#contracts';
import { parseIsoDate } from '#formats';
import { quote } from '#rules';
import { TERM_FORM_SUFFIX, pascalCase } from './sections.js';
import type { Section } from './sections.js';

const LONGEST_COLLECTION_NAME = 250;
const TERM_FORMS = ['code', 'description'];

export type Complain = (field: string, message: string) => void;

/** Reads an enum by name in any case, or by ordinal. */
export function readEnum(value: unknown, names: string[]): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value).trim().toLowerCase();
  return names.includes(text) ? text : /^\d$/.test(text) ? names[Number(text)] : undefined;
}

/** Turns a wire record, already under our names, into properties. Blank values are left out. */
export function readRecord(
  section: Section,
  wire: Record<string, unknown>,
  keyOnly: boolean,
  complain: Complain,
): Properties {
  const properties: Properties = {};
  for (const name in wire) {
    if (name.endsWith(TERM_FORM_SUFFIX) || (keyOnly && !section.key.includes(name))) continue;
    const value = wire[name];
    const text = typeof value === 'string' ? value.trim() : JSON.stringify(value);
    const fault = faultOf(section, name, text);
    if (fault) complain(name, fault);
    if (text || fault) properties[name] = text;
  }
  for (const name of section.required) {
    if (name in properties || (keyOnly && !section.key.includes(name))) continue;
    complain(name, `The ${pascalCase(name)} field is required.`);
  }
  for (const term of section.terms) {
    const sent = wire[term + TERM_FORM_SUFFIX];
    if (sent === undefined) continue;
    const form = readEnum(sent, TERM_FORMS);
    if (!form) complain(term + TERM_FORM_SUFFIX, `${quote(sent)} is neither Code nor Description.`);
    if (form === 'description' && term in properties)
      properties[term] = { label: properties[term] };
  }
  return properties;
}

function faultOf({ dates }: Section, name: string, text: string): string | undefined {
  if (name === 'year_of_birth' && !/^[1-9]\d{3}(\.0+)?$/.test(text)) {
    return `The field YearOfBirth must be between 1000 and 9999, or null. It is ${quote(text)}.`;
  }
  if (name === 'collection_name' && text.length > LONGEST_COLLECTION_NAME) {
    return `The field CollectionName must be a string with a maximum length of ${LONGEST_COLLECTION_NAME}.`;
  }
  if (dates.includes(name) && !parseIsoDate(text)) {
    return `${quote(text)} is not an ISO 8601 date, such as 2021-03-04 or 2021-03-04T09:30:00Z.`;
  }
  return undefined;
}
