import type { Code } from '#dictionary';

/** One of the code systems whose name a data dictionary can use without listing its codes. */
export interface ReservedCoding {
  name: string;
  title: string;
  /** The official file to import, as a message names it. */
  file: string;
  /** Its names in the release's zip, the fullest first. */
  members: RegExp[];
  /** Of a code or a category, without its dot. */
  form: RegExp;
  /** How many characters make the category, which a dot may follow. */
  categoryLength(code: string): number;
  /** Its codes have no dot, and nothing between them and their category. */
  undivided?: boolean;
}

export const FLAT_SUFFIX = ':exclude_hierarchy';

function icd10Members(system: string): RegExp[] {
  return ['order', 'codes'].map(
    (kind) => new RegExp(`^${system}[-_]${kind}[-_](april[-_])?2024\\.txt$`, 'i'),
  );
}

export const RESERVED_CODINGS: ReservedCoding[] = [
  {
    name: 'icd9cm:2015',
    title: 'ICD-9-CM diagnoses, version 32',
    file: 'CMS32_DESC_LONG_DX.txt',
    members: [/^CMS32_DESC_LONG_DX\.txt$/i],
    form: /^(\d{3,5}|V\d{2,4}|E\d{3,4})$/,
    categoryLength: (code) => (code.startsWith('E') ? 4 : 3),
  },
  {
    name: 'icd9pcs:2015',
    title: 'ICD-9-CM procedures, version 32',
    file: 'CMS32_DESC_LONG_SG.txt',
    members: [/^CMS32_DESC_LONG_SG\.txt$/i],
    form: /^\d{2,4}$/,
    categoryLength: () => 2,
  },
  {
    name: 'icd10cm:2024',
    title: 'ICD-10-CM, 2024',
    file: 'icd10cm-order-2024.txt',
    members: icd10Members('icd10cm'),
    form: /^[A-Z]\d[0-9A-Z]{1,5}$/,
    categoryLength: () => 3,
  },
  {
    name: 'icd10pcs:2024',
    title: 'ICD-10-PCS, 2024',
    file: 'icd10pcs_order_2024.txt',
    members: icd10Members('icd10pcs'),
    form: /^[0-9A-HJ-NP-Z]{3}([0-9A-HJ-NP-Z]{4})?$/,
    categoryLength: () => 3,
    undivided: true,
  },
];

/** In any letter case, with or without `:exclude_hierarchy`. */
export function reservedCoding(codingName: string): ReservedCoding | undefined {
  const wanted = codingName.toLowerCase();
  return RESERVED_CODINGS.find(({ name }) => wanted === name || wanted === name + FLAT_SUFFIX);
}

export function importAdvice({ name, title, file }: ReservedCoding): string {
  return (
    `The official table for ${name} (${title}) has not been imported. ` +
    `An admin imports it once, with: accession dictionary import-coding ${name} FILE, ` +
    `where FILE is ${file} from CMS, or the zip that holds it.`
  );
}

/** Undefined for a code that has no place for a dot. */
export function dottedAliases(value: string, coding: ReservedCoding): Code['aliases'] {
  const length = coding.categoryLength(value);
  if (coding.undivided || value.length <= length || !coding.form.test(value)) return undefined;
  return [`${value.slice(0, length)}.${value.slice(length)}`];
}

/** Codes are stored as the release writes them: in capitals, with no dot. Other text stays as it is. */
export function undotted(text: string, coding: ReservedCoding): string {
  const capitals = text.toUpperCase();
  const value = capitals.replace('.', '');
  const fits = coding.form.test(capitals) || dottedAliases(value, coding)?.[0] === capitals;
  return fits ? value : text;
}

/** What could stand above a code, the nearest first. */
export function prefixesOf(value: string, coding: ReservedCoding): string[] {
  const shortest = coding.categoryLength(value);
  if (value.length <= shortest || !coding.form.test(value)) return [];
  const longest = coding.undivided ? shortest : value.length - 1;
  return Array.from({ length: longest - shortest + 1 }, (_, less) =>
    value.slice(0, longest - less),
  );
}
