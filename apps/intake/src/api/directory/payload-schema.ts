import { SECTIONS, TERM_FORM_SUFFIX, camelCase } from './sections.js';
import type { Section } from './sections.js';

function fieldSchema({ dates }: Section, name: string): object {
  if (name.endsWith(TERM_FORM_SUFFIX)) return { type: 'string', enum: ['Code', 'Description'] };
  if (name === 'year_of_birth') return { type: 'integer' };
  return dates.includes(name) ? { type: 'string', format: 'date-time' } : { type: 'string' };
}

function itemSchema(section: Section): object {
  const record = {
    type: 'object',
    required: section.key.filter((name) => section.required.includes(name)).map(camelCase),
    properties: Object.fromEntries(
      section.fields.map((name) => [camelCase(name), fieldSchema(section, name)]),
    ),
  };
  return {
    type: 'object',
    required: ['op', section.type],
    properties: { op: { type: 'string', enum: ['Submit', 'Delete'] }, [section.type]: record },
  };
}

/** The body of /submit in OpenAPI. What is marked required is what a Delete needs. */
export const PAYLOAD_SCHEMA = {
  type: 'object',
  properties: Object.fromEntries(
    SECTIONS.map((section) => [section.array, { type: 'array', items: itemSchema(section) }]),
  ),
};
