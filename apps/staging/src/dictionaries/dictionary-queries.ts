import { IsNull } from 'typeorm';
import { Refusal, notFound } from '#contracts';
import type { DictionaryReference } from '#contracts';
import { compareVersions, didYouMean, own } from '#dictionary';
import type { CodeList, Dictionary } from '#dictionary';
import type { ProjectTransaction, Transaction } from '#platform';
import { dictionaryView } from './dictionary.dto.js';
import { DictionaryEntity } from './dictionary.entity.js';

/** By name, and newest first within a name. Every look-up by name comes here, so none finds a dataset's. */
export async function allVersions(
  { manager }: Transaction,
  name?: string,
): Promise<DictionaryReference[]> {
  const versions = await manager.findBy(DictionaryEntity, {
    owner: IsNull(),
    ...(name !== undefined && { name }),
  });
  return versions
    .sort((a, b) => a.name.localeCompare(b.name) || compareVersions(b.version, a.version))
    .map(dictionaryView);
}

/** `reference` is `name@version`, or `name` for its newest version. */
export async function resolveDictionary(
  tx: Transaction,
  reference: string,
): Promise<DictionaryReference> {
  const [name = '', version] = reference.split('@');
  const found = (await allVersions(tx, name)).find(
    (each) => version === undefined || each.version === version,
  );
  if (found) return found;
  const known = (await allVersions(tx)).flatMap((each) => [
    each.name,
    `${each.name}@${each.version}`,
  ]);
  const message = `There is no dictionary ${JSON.stringify(reference)}.${didYouMean(reference, known)}`;
  throw new Refusal('not_found', 'unknown_dictionary', message);
}

/** Never cached: a dataset's changes with a commit. */
export async function findProjectDictionary(
  tx: ProjectTransaction,
): Promise<DictionaryReference | undefined> {
  const [reference] = await tx.rows<DictionaryReference>(
    'SELECT name, version, hash FROM ledgers JOIN dictionaries ON hash = dictionary_hash WHERE project_id = $1',
    [tx.projectId],
  );
  return reference;
}

export async function projectDictionary(tx: ProjectTransaction): Promise<DictionaryReference> {
  const reference = await findProjectDictionary(tx);
  if (!reference) throw notFound('dictionary for this project yet');
  return reference;
}

export function codeListOf({ code_lists: lists }: Dictionary, name: string): CodeList {
  const list = own(lists, name);
  if (list) return list;
  const message = `There is no code list ${JSON.stringify(name)}.${didYouMean(name, Object.keys(lists))}`;
  throw new Refusal('not_found', 'unknown_code_list', message);
}
