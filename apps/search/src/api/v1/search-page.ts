import { Refusal } from '#contracts';
import type { Filter } from '#filters';
import { count, facets, hits } from '../../engine/index.js';
import type { Snapshot } from '../../store/snapshot.js';
import { cursorAfter, positionOf, startingAt } from './cursor.js';
import { columnsOf } from './field-names.js';
import { itemOf, pathsFor } from './items.js';
import type { SearchPage } from './reply.dto.js';
import type { SearchRequest } from './request.dto.js';
import { commitsOf, scopeOf } from './scope.js';
import { facetNames, facetOf, selectionOf, sortOf } from './selection.js';

const DEFAULT_FIELDS = 100;
const MOST_CELLS = 500_000;

export async function searchPage(
  snapshot: Snapshot,
  request: SearchRequest,
  filter: Filter | undefined,
): Promise<SearchPage> {
  const { limit, facets: asked = [] } = request;
  const names = facetNames(asked);
  const start = positionOf(request);
  const scope = scopeOf(snapshot, request.type);
  if (!scope) {
    const empty = Object.fromEntries(names.map((name) => [name, { missing: 0, buckets: [] }]));
    return {
      total: 0,
      items: [],
      next: null,
      facets: empty,
      commits: commitsOf(snapshot.projects),
    };
  }
  const selection = selectionOf(scope, filter, request.q);
  const sort = sortOf(scope, request.sort);
  const columns = columnsOf(scope, request.fields, DEFAULT_FIELDS);
  if (columns.length * limit > MOST_CELLS) throw pageTooLarge(columns.length);

  const counted =
    asked.length > 0
      ? await facets(snapshot, { ...selection, facets: asked.map((each) => facetOf(scope, each)) })
      : { total: await count(snapshot, selection), facets: [] };
  const found =
    limit === 0
      ? []
      : await hits(snapshot, {
          ...selection,
          entity: startingAt(scope.entity, start),
          fields: pathsFor(columns),
          sort,
          offset: start.offset,
          limit: limit + 1,
        });
  const page = found.slice(0, limit);
  const ids = page.map(({ id }) => id);
  return {
    total: counted.total,
    items: page.map((hit) => itemOf(hit, columns)),
    next: found.length > limit ? cursorAfter(request, start, ids) : null,
    facets: Object.fromEntries(names.map((name, index) => [name, counted.facets[index]!])),
    commits: commitsOf(snapshot.projects),
  };
}

function pageTooLarge(fields: number): Refusal {
  const message =
    `A page holds at most ${MOST_CELLS} values. For ${fields} fields, ` +
    `set "limit" to ${Math.floor(MOST_CELLS / fields)} or less, or export them.`;
  return new Refusal('invalid', 'page_too_large', message);
}
