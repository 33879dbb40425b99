import { own } from '#dictionary';
import type { Dictionary, RecordType } from '#dictionary';
import { headingKey } from '../spelling/index.js';

const LONGEST_SHEET_NAME = 31;

type Wording = (name: string, type: RecordType) => (string | undefined)[];

/** From the surest to the least sure. */
const WORDINGS: Wording[] = [
  (name) => [name],
  (name) => [name.slice(0, LONGEST_SHEET_NAME)],
  (name) => [`${name}s`, `${name}es`, name.replace(/y$/, 'ies'), name.replace(/is$/, 'es')],
  (_, { title, label_singular, label_plural }) => [title, label_singular, label_plural],
];

const indexes = new WeakMap<Dictionary, Map<string, Set<string>>[]>();

/** The one type that a sheet, a file or a cell names, in the singular or the plural. */
export function typeNamed(text: string, dictionary: Dictionary): string | undefined {
  if (own(dictionary.types, text)) return text;
  if (!indexes.has(dictionary))
    indexes.set(
      dictionary,
      WORDINGS.map((wording) => indexTypes(dictionary, wording)),
    );
  // A copy of a sheet, or the rest of a table that one sheet cannot hold.
  const key = headingKey(text.replace(/ \(\d+\)$/, ''));
  const found = indexes
    .get(dictionary)!
    .find((index) => index.has(key))
    ?.get(key);
  return found?.size === 1 ? [...found][0] : undefined;
}

function indexTypes({ types }: Dictionary, wording: Wording): Map<string, Set<string>> {
  const index = new Map<string, Set<string>>();
  for (const [name, type] of Object.entries(types)) {
    for (const key of wording(name, type).map((text) => headingKey(text ?? '')))
      if (key) index.set(key, (index.get(key) ?? new Set<string>()).add(name));
  }
  return index;
}
