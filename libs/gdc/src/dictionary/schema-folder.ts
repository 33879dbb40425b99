import { posix } from 'node:path';
import { brokenDictionary } from './report.js';

const SCHEMA_FILE = /\.(ya?ml|json)$/i;
// What archivers and editors leave behind.
const HIDDEN = /(^|\/)(\.[^./]|__MACOSX\/)/;
const SIGN_OF_DICTIONARY = /^(_definitions\.\w+|(program|project)\.ya?ml)$/i;

export function isSchemaFile(path: string): boolean {
  return SCHEMA_FILE.test(path) && !HIDDEN.test(path);
}

export function isJsonFile(path: string): boolean {
  return /\.json$/i.test(path);
}

export function stemOf(file: string): string {
  return file.replace(SCHEMA_FILE, '');
}

/** The YAML and JSON files of the one folder that holds the dictionary, sorted by name. */
export function schemaFolder(files: Record<string, unknown>): [string, unknown][] {
  const candidates = Object.entries(files)
    .map(([path, content]) => ({ path: posix.join('/', path.replaceAll('\\', '/')), content }))
    .filter(({ path }) => isSchemaFile(path))
    .map(({ path, content }) => ({ ...posix.parse(path), content }));
  const signs = candidates.filter(({ base }) => SIGN_OF_DICTIONARY.test(base));
  const folders = new Set((signs.length > 0 ? signs : candidates).map(({ dir }) => dir));
  const outermost = [...folders].filter((folder) => !isInsideAny(folder, folders));
  if (outermost.length === 0) throw brokenDictionary('files', 'There is no YAML or JSON file.');
  if (outermost.length > 1) {
    const some = outermost.slice(0, 5).map((folder) => folder.slice(1));
    const message = `Several folders could be the dictionary: ${some.join(', ')}. Send only one.`;
    throw brokenDictionary('files', message);
  }
  return candidates
    .filter(({ dir }) => dir === outermost[0])
    .sort((a, b) => (a.base < b.base ? -1 : 1))
    .map(({ base, content }) => [base, content]);
}

function isInsideAny(folder: string, others: Set<string>): boolean {
  for (let above = folder; above !== '/';)
    if (others.has((above = posix.dirname(above)))) return true;
  return false;
}
