import { invalidInput } from '#contracts';
import type { Refusal } from '#contracts';

const FORMATS = ['json', 'tsv', 'xml'] as const;
export type ReplyFormat = (typeof FORMATS)[number];

const DEFAULT_SIZE = 10;

/** Names that other APIs use, each with the name that it has here. */
const NEAR_MISSES = {
  filter: 'filters',
  case_filter: 'case_filters',
  limit: 'size',
  offset: 'from',
};

/** By name, from a query string, a form or a JSON body. */
export type GivenParameters = Record<string, unknown>;

export interface SearchParameters {
  /** Filters are left as they came: JSON, or its text. */
  filters: unknown;
  caseFilters: unknown;
  fields: string[];
  expand: string[];
  facets: string[];
  sort: { field: string; order: 'asc' | 'desc' }[];
  size: number;
  from: number;
  format: ReplyFormat;
  pretty: boolean;
  wantsManifest: boolean;
  /** By name, about ignored parameters that were most likely meant to count. */
  warnings: Record<string, string>;
}

export function badParameter(at: string, message: string): Refusal {
  return invalidInput('invalid_request', [{ at, message }]);
}

/** A name that comes several times gives a list. */
export function formParameters(text: string): GivenParameters {
  const lists = new Map<string, string[]>();
  for (const [name, value] of new URLSearchParams(text)) {
    if (!lists.has(name)) lists.set(name, []);
    lists.get(name)?.push(value);
  }
  return Object.fromEntries([...lists].map(([name, all]) => [name, all.length > 1 ? all : all[0]]));
}

/** Empty where there is none. The R client wraps single values in lists. */
export function textParameter(given: GivenParameters, name: string): string {
  const [value, ...more] = [given[name]].flat();
  if (more.some((each) => each !== value)) throw badParameter(name, 'Give it only once.');
  if (value === undefined || value === null) return '';
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  throw badParameter(name, 'It must be text or a number.');
}

function count(given: GivenParameters, name: string, otherwise: number): number {
  const text = textParameter(given, name);
  if (text === '') return otherwise;
  // R writes 100000 as 1e+05.
  const value = /^\d+(\.0*)?(e\+?\d+)?$/i.test(text) ? Number(text) : NaN;
  if (Number.isSafeInteger(value)) return value;
  throw badParameter(name, 'It must be a whole number, from 0 up.');
}

function choice<Option extends string>(
  given: GivenParameters,
  name: string,
  options: readonly Option[],
): Option | undefined {
  const text = textParameter(given, name).toLowerCase();
  const chosen = options.find((option) => option === text);
  if (text && !chosen) throw badParameter(name, `It must be one of: ${options.join(', ')}.`);
  return chosen;
}

/** TCGAbiolinks puts a list within a list. */
export function listParameter(given: GivenParameters, name: string): string[] {
  const all = [given[name] ?? []].flat(2).flatMap((each) => {
    if (typeof each === 'string') return each.split(',');
    const form = name === 'sort' ? ', each as field:asc or field:desc' : '';
    throw badParameter(name, `It must be names joined by commas${form}.`);
  });
  return [...new Set(all.map((each) => each.trim()))].filter(Boolean);
}

function sortKey(text: string): SearchParameters['sort'][number] {
  const [field = '', direction = 'asc', ...more] = text.split(':').map((part) => part.trim());
  const order = direction.toLowerCase();
  if (field && more.length === 0 && (order === 'asc' || order === 'desc')) return { field, order };
  throw badParameter('sort', `Write ${JSON.stringify(text)} as field:asc or field:desc.`);
}

/** Ignores names that it does not know, as the GDC does. */
export function readSearchParameters(given: GivenParameters): SearchParameters {
  return {
    filters: given.filters,
    caseFilters: given.case_filters,
    fields: listParameter(given, 'fields'),
    expand: listParameter(given, 'expand'),
    facets: listParameter(given, 'facets'),
    sort: listParameter(given, 'sort').map(sortKey),
    size: count(given, 'size', DEFAULT_SIZE),
    from: count(given, 'from', 0),
    format: choice(given, 'format', FORMATS) ?? 'json',
    pretty: ['true', '1'].includes(choice(given, 'pretty', ['true', 'false', '1', '0']) ?? ''),
    wantsManifest: choice(given, 'return_type', ['manifest']) !== undefined,
    warnings: Object.fromEntries(
      Object.entries(NEAR_MISSES)
        .filter(([name, meant]) => name in given && !(meant in given))
        .map(([name, meant]) => [name, `ignored: did you mean ${meant}?`]),
    ),
  };
}

export interface Pagination {
  count: number;
  total: number;
  size: number;
  from: number;
  sort: string;
  page: number;
  pages: number;
}

export function paginationOf(
  { size, from, sort }: Pick<SearchParameters, 'size' | 'from' | 'sort'>,
  total: number,
): Pagination {
  const page = size === 0 ? 1 : Math.floor(from / size) + 1;
  return {
    count: Math.max(0, Math.min(size, total - from)),
    total,
    size,
    from,
    sort: sort.map(({ field, order }) => `${field}:${order}`).join(),
    page: total === 0 ? 0 : page,
    pages: Math.ceil(total / Math.max(size, 1)),
  };
}
