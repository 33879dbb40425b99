import type { Dialect, DocumentFormat } from '#contracts';
import {
  PROGRAM_TYPE,
  PROJECT_TYPE,
  allowsOneParent,
  isFileType,
  isSubmitted,
  uniqueKeysOf,
} from '#dictionary';
import type { Dictionary } from '#dictionary';

const DELIMITERS = { tsv: '\t', csv: ',' };

export interface TemplateOf {
  dictionary: Dictionary;
  type: string;
  /** The `required` list of its schema, whose names Gen3 marks with an asterisk. */
  required: string[];
  /** Of the route. */
  dialect: Dialect;
}

interface Field {
  name: string;
  label: string;
  /** For a link: what names the parent. */
  parentKey?: string[];
  numbered?: boolean;
}

export function jsonTemplate(of: TemplateOf): Record<string, unknown> {
  const blank = ({ name, parentKey }: Field): unknown => {
    if (parentKey) return Object.fromEntries(parentKey.map((key) => [key, null]));
    return name === 'type' ? of.type : null;
  };
  return Object.fromEntries(fieldsOf(of).map((field) => [field.label, blank(field)]));
}

/** A header, and a row that holds only the type. No name needs quoting. */
export function tableTemplate(of: TemplateOf, format: Exclude<DocumentFormat, 'json'>): string {
  const header = fieldsOf(of).flatMap(
    ({ label, parentKey, numbered }) =>
      parentKey?.map((key) => `${label}.${key}${numbered ? '#1' : ''}`) ?? label,
  );
  const row = header.map((_, column) => (column === 0 ? of.type : ''));
  return [header, row].map((cells) => `${cells.join(DELIMITERS[format])}\n`).join('');
}

function fieldsOf(of: TemplateOf): Field[] {
  const { dictionary, type, required, dialect } = of;
  const { links = {} } = dictionary.types[type]!;
  return templateNames(of).map((name) => {
    const label = dialect === 'gen3' && required.includes(name) ? `*${name}` : name;
    const link = links[name];
    if (!link) return { name, label };
    const { key } = dictionary.types[link.target]!;
    const numbered = dialect === 'gdc' && !allowsOneParent(link);
    return { name, label, parentKey: key.length > 0 ? key : ['id'], numbered };
  });
}

/** What a template asks for: keys, links, required properties, and then the rest. */
export function templateNames({
  dictionary,
  type,
}: Pick<TemplateOf, 'dictionary' | 'type'>): string[] {
  const definition = dictionary.types[type]!;
  const { properties, links = {}, category } = definition;
  const inProject = type === PROGRAM_TYPE || type === PROJECT_TYPE ? [] : ['project_id'];
  const hasGen3Urls =
    dictionary.graph?.dialect === 'gen3' && isFileType(definition) && !properties.urls?.required;
  const given = Object.keys(properties).filter(
    (name) => isSubmitted(properties[name]!) && !(hasGen3Urls && name === 'urls'),
  );
  const keys = uniqueKeysOf(definition).flat();
  const groups = [
    ['type'],
    [...inProject, ...given.filter((name) => keys.includes(name))],
    Object.keys(links),
    given.filter((name) => properties[name]!.required),
    given,
    hasGen3Urls && category === 'data_file' ? ['urls'] : [],
  ];
  return [...new Set(groups.flatMap((names) => names.toSorted()))];
}
