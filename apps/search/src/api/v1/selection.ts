import { invalidInput } from '#contracts';
import { mapConditions } from '#filters';
import type { Condition, Filter } from '#filters';
import type { FacetQuery, Selection, Sort } from '../../engine/query.js';
import { ownNames, pathOf } from './field-names.js';
import type { FacetRequest } from './ordering.dto.js';
import type { Scope } from './scope.js';

const MOST_WORDS = 10;
const MOST_FIELDS_FOR_WORDS = 100;
/** Anything shorter would match ids by chance. */
export const SHORTEST_ID_PREFIX = 8;

export function wordsOf(q = ''): string[] {
  const words = q.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length <= MOST_WORDS) return words;
  const message = `Give at most ${MOST_WORDS} words.`;
  throw invalidInput('invalid_request', [{ at: 'q', message }]);
}

export function selectionOf(scope: Scope, filter: Filter | undefined, q?: string): Selection {
  return {
    entity: scope.entity,
    filter: mapConditions(filter, (each) => ({
      ...each,
      field: pathOf(scope, each.field, 'filter'),
    })),
    within: wordsOf(q).map((word) => holding(scope, word)),
  };
}

export function sortOf(scope: Scope, sort: Sort[] = []): Sort[] {
  return sort.map((each) => ({ ...each, field: pathOf(scope, each.field, 'sort') }));
}

export function facetOf(scope: Scope, facet: FacetRequest): FacetQuery {
  const { size, interval, ranges, percentiles } = facet;
  const implied = (interval && 'histogram') ?? (ranges && 'ranges') ?? (percentiles && 'stats');
  const field = pathOf(scope, facet.field, 'facets');
  return { field, kind: facet.kind ?? (implied || undefined), size, interval, ranges, percentiles };
}

export function facetNames(facets: FacetRequest[]): string[] {
  const names = facets.map(({ name, field }) => name ?? field);
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice === undefined) return names;
  const message = `Two facets are called ${JSON.stringify(twice)}. Give one of them a "name".`;
  throw invalidInput('invalid_request', [{ at: 'facets', message }]);
}

/** Records with the word in their own text, or in the label of one of their codes. */
function holding(scope: Scope, word: string): Filter {
  const { fields } = scope.entity;
  const searched = ownNames(scope)
    .filter((name) => name !== 'id' && name !== 'project_id')
    .filter((name) => fields.get(name)!.kind === 'text' || fields.get(name)!.codes)
    .slice(0, MOST_FIELDS_FOR_WORDS);
  const conditions = searched.flatMap((field): Condition[] => {
    const { kind, codes = [] } = fields.get(field)!;
    const coded = codes.filter(({ label }) => label?.toLowerCase().includes(word));
    const values = [...(kind === 'text' ? [`*${word}*`] : []), ...coded.map(({ value }) => value)];
    return values.length > 0 ? [{ op: 'in', field, values }] : [];
  });
  const id = word.length < SHORTEST_ID_PREFIX ? word : `${word}*`;
  return { op: 'or', content: [{ op: 'in', field: 'id', values: [id] }, ...conditions] };
}
