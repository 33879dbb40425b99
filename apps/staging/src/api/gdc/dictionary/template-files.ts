import { invalidInput } from '#contracts';
import type { Dialect, DocumentFormat } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { jsonTemplate, tableTemplate, tarGz } from '#gdc';
import type { TemplateOf } from '#gdc';
import type { Download } from '../../../download.js';
import type { PublishedDictionary } from './published-dictionaries.js';
import { notInDictionary } from './schema-replies.js';
import type { TemplatesQuery } from './template.dto.js';

export function oneTemplate(
  published: PublishedDictionary,
  dialect: Dialect,
  type: string,
  format: DocumentFormat,
): Download {
  const { types } = published.dictionary;
  if (!own(types, type)) throw notInDictionary(type, Object.keys(types));
  const of = templateOf(published, dialect, type);
  const content = format === 'json' ? readable(jsonTemplate(of)) : tableTemplate(of, format);
  return { name: `submission_${type}_template`, extension: format, content };
}

export async function allTemplates(
  published: PublishedDictionary,
  dialect: Dialect,
  query: TemplatesQuery,
): Promise<Download> {
  const { format } = query;
  const name = 'submission_templates';
  const all = chosenTypes(published.dictionary, query).map((type) =>
    templateOf(published, dialect, type),
  );
  if (format === 'json')
    return { name, extension: format, content: readable(all.map(jsonTemplate)) };
  const members = all.map((of) => ({
    name: `${of.type}.${format}`,
    content: tableTemplate(of, format),
  }));
  return { name, extension: 'tar.gz', content: await tarGz(members) };
}

function chosenTypes({ types }: Dictionary, { categories, exclude }: TemplatesQuery): string[] {
  // Clients expect the types that the schemas list.
  const listed = Object.keys(types).filter((type) => !types[type]!.built_in);
  const chosen = listed.filter(
    (type) => categories.length === 0 || categories.includes(types[type]!.category ?? ''),
  );
  if (chosen.length === 0) {
    const known = new Set(listed.flatMap((type) => types[type]!.category ?? []));
    const message = `No type has one of them. The categories are ${[...known].sort().join(', ')}.`;
    throw invalidInput('invalid_request', [{ at: 'categories', message }]);
  }
  return chosen.filter((type) => !exclude.includes(type));
}

function templateOf(
  { dictionary, entries }: PublishedDictionary,
  dialect: Dialect,
  type: string,
): TemplateOf {
  return { dictionary, type, dialect, required: entries.get(type)?.required ?? [] };
}

/** People fill these in by hand. */
function readable(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
