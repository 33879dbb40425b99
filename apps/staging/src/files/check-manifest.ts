import { CORE_SCHEMA, YAMLException, load } from 'js-yaml';
import { isJsonObject, isUuid } from '#formats';

const MOST_FAULTS = 100;

const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

const FIELDS: Record<string, [holds: (value: unknown) => boolean, what: string]> = {
  id: [(value) => isText(value) && isUuid(value), 'a UUID'],
  project_id: [(value) => isText(value) && value.includes('-'), 'of the form PROGRAM-CODE'],
  type: [isText, 'text'],
  file_name: [isText, 'text'],
  local_file_path: [isText, 'text'],
  file_size: [(value) => Number.isSafeInteger(value) && Number(value) >= 0, 'a whole number'],
  md5sum: [(value) => isText(value) && /^[0-9a-f]{32}$/i.test(value), '32 hexadecimal digits'],
};

/** What would keep gdc-client from using a manifest, which is YAML or JSON. */
export function manifestFaults(text: string): string[] {
  let manifest: unknown;
  try {
    manifest = load(text, { schema: CORE_SCHEMA });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const where = error.mark ? `line ${error.mark.line + 1}: ` : '';
    return [`${where}This is neither YAML nor JSON: ${error.reason}.`];
  }
  if (!isJsonObject(manifest) || !Array.isArray(manifest.files))
    return ['files: A manifest is an object with a list called files.'];
  return manifest.files
    .flatMap((entry, index) => entryFaults(entry).map((fault) => `files[${index}]${fault}`))
    .slice(0, MOST_FAULTS);
}

function entryFaults(entry: unknown): string[] {
  if (!isJsonObject(entry)) return [': It must be an object.'];
  const lacks = (name: string): boolean => entry[name] === undefined;
  return [
    ...['id', 'project_id'].filter(lacks).map((name) => `.${name}: It is required.`),
    ...(lacks('file_name') && lacks('local_file_path')
      ? [': It needs a file_name or a local_file_path.']
      : []),
    ...Object.entries(FIELDS)
      .filter(([name, [holds]]) => !lacks(name) && !holds(entry[name]))
      .map(([name, [, what]]) => `.${name}: It must be ${what}.`),
  ];
}
