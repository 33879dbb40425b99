import { readFile, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { toUtf8 } from '#formats';
import { Failure } from '../failures.js';
import type { Input } from '../files/input.js';

export const NATIVE_FILE = 'dictionary.json';

const SCHEMA_FILE = /^[^.].*\.(ya?ml|json)$/i;

/**
 * The YAML and JSON files of a folder, or one JSON file. A repository keeps its schemas in a
 * folder below, so other folders are searched unless this one is plainly the dictionary.
 */
export async function schemaTexts({ path, isFolder }: Input): Promise<Record<string, string>> {
  if (!isFolder) return { [NATIVE_FILE]: await textAt(path) };
  const found = await schemaPaths(path, '');
  const isNative =
    found.includes(NATIVE_FILE) && !found.some((each) => /^[^/]+\.ya?ml$/i.test(each));
  const texts: Record<string, string> = {};
  for (const name of isNative ? [NATIVE_FILE] : found) texts[name] = await textAt(join(path, name));
  return texts;
}

async function schemaPaths(root: string, prefix: string): Promise<string[]> {
  const entries = await readdir(join(root, prefix), { withFileTypes: true });
  const paths: string[] = [];
  for (const { name } of entries.filter((entry) => SCHEMA_FILE.test(entry.name)))
    if ((await stat(join(root, prefix, name))).isFile()) paths.push(prefix + name);
  if (paths.some((path) => /(^|\/)(_definitions|project|dictionary)\.\w+$/.test(path)))
    return paths;
  for (const entry of entries) {
    if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
      paths.push(...(await schemaPaths(root, `${prefix}${entry.name}/`)));
  }
  return paths;
}

async function textAt(path: string): Promise<string> {
  const bytes = await readFile(path);
  try {
    return toUtf8(bytes).toString();
  } catch {
    throw new Failure('data', 'invalid_dictionary', `${path} is not UTF-8 text. Save it as that.`);
  }
}
