import { readFile, readdir } from 'node:fs/promises';
import { extname } from 'node:path';
import { biobankDictionary, biobankRules } from '#biobank';
import { DEFAULT_READ_LIMITS, invalidInput } from '#contracts';
import type { Finding, ReadOptions } from '#contracts';
import type { Dictionary } from '#dictionary';
import { compileDictionary, compileGenomics, readArchive } from '#gdc';
import { compileDataset, sortFileSet } from '#loader';
import type { RuleSetup } from '#rules';
import { misuse } from '../failures.js';
import { inputAt } from '../files/input.js';
import type { Input } from '../files/input.js';
import { NATIVE_FILE, schemaTexts } from './schema-files.js';
import { statIfAny } from '../files/target.js';
import type { Session } from '../session.js';
import { withTables } from './open-tables.js';
import { CODING_OFFLINE, releaseFiles } from './release-files.js';
import { dictionaryInJson, LOCAL_HEADING } from './saved-dictionary.js';

const BUNDLED = new Map<string, () => Dictionary>([
  ['biobank', () => biobankDictionary],
  ['genomics', () => compileGenomics().dictionary],
]);
export const DATA_DICTIONARY = /data[ _-]?dictionary\./i;

interface Extras {
  options?: ReadOptions;
  coding?: string[];
}

export async function isLocal(session: Session, given: string): Promise<boolean> {
  return BUNDLED.has(given) || (await statIfAny(session.path(given))) !== undefined;
}

/** A bundled name, or the path of a dictionary in any of its formats. */
export async function localDictionary(
  session: Session,
  given: string,
  extras: Extras,
): Promise<Dictionary> {
  const bundled = BUNDLED.get(given);
  if (bundled) return bundled();
  if (!(await isLocal(session, given))) {
    const save = session.command('dictionary', 'show', given, '--output', 'dictionary.json');
    throw misuse(
      `${given} is neither a path nor a bundled dictionary (${[...BUNDLED.keys()].join(', ')}). To save one from a site: ${save}`,
    );
  }
  const input = await inputAt(session, given);
  const extension = extname(input.name).toLowerCase();
  if (input.isFolder ? await holdsFileSet(input) : /^\.(csv|tsv|xlsx)$/.test(extension))
    return ofFileSet(session, input, extras);
  if (!input.isFolder && extension !== '.json') {
    const files = await readArchive(
      await readFile(input.path),
      DEFAULT_READ_LIMITS.maxArchiveExpansion,
    );
    if (Object.keys(files).length === 0) return ofFileSet(session, input, extras);
    return compileDictionary(LOCAL_HEADING, files).dictionary;
  }
  const files = await schemaTexts(input);
  const single = files[NATIVE_FILE];
  return single === undefined
    ? compileDictionary(LOCAL_HEADING, files).dictionary
    : dictionaryInJson(single, given);
}

export function ruleSetup({ options: known = {} }: Dictionary, options: string[] = []): RuleSetup {
  if (options.some((option) => !Object.hasOwn(known, option)))
    throw misuse(`The dictionary's rule options are: ${Object.keys(known).join(', ') || 'none'}.`);
  return { namedRules: biobankRules, options };
}

async function holdsFileSet({ path }: Input): Promise<boolean> {
  return (await readdir(path)).some(
    (name) => DATA_DICTIONARY.test(name) && !/\.(json|ya?ml)$/i.test(name),
  );
}

async function ofFileSet(session: Session, input: Input, extras: Extras): Promise<Dictionary> {
  const reserved = await releaseFiles(session, extras.coding);
  // The encoding and the delimiter that were given are those of the data, not of these files.
  return withTables(input.path, {}, async ({ sheets }) => {
    const set = sortFileSet(sheets);
    const context = { name: LOCAL_HEADING.name, reserved, options: extras.options };
    const { dictionary, findings } = await compileDataset(set, context);
    if (dictionary) return dictionary;
    const errors = [...set.findings, ...findings].filter(({ severity }) => severity === 'error');
    const at = ({ file = input.name, row }: Finding): string =>
      row ? `${file}, row ${row}` : file;
    const faults = errors.map((finding) => ({
      at: at(finding),
      message:
        finding.code === 'coding_not_imported'
          ? `${finding.message} ${CODING_OFFLINE}`
          : finding.message,
    }));
    throw invalidInput('invalid_dictionary', faults);
  });
}
