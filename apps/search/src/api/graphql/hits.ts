import type { FieldNode, GraphQLResolveInfo } from 'graphql';
import { count, hits } from '../../engine/index.js';
import type { Entity } from '../../engine/model.js';
import { exactly } from '../../sets/references.js';
import { gdcSelection } from '../gdc/views/index.js';
import type { GdcIndex } from '../gdc/views/index.js';
import { natural, sortsOf } from './arguments.js';
import type { FilterArguments, Ranking } from './arguments.js';
import { fieldsBelow } from './check-query.js';
import type { Fragments } from './check-query.js';
import { placeAfter } from './cursors.js';
import { SCORE, ranked } from './ranking.js';
import type { Node, Reading } from './reading.js';

export interface HitsArguments extends FilterArguments, Ranking {
  first?: number | null;
  offset?: number | null;
  after?: string | null;
}

/** Neither is worked out unless the query asks for it. */
export interface Page {
  offset: number;
  first: number;
  total(): Promise<number> | number;
  nodes(): Promise<Node[]> | Node[];
}

/** Lists below a summary are plain arrays, and all others are connections. */
export const SUMMARY = 'summary';

function pageOf({ first, offset, after }: HitsArguments): Pick<Page, 'offset' | 'first'> {
  return {
    first: natural('first', first, 10),
    offset: placeAfter(after) + natural('offset', offset, 0),
  };
}

function once<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= work());
}

function below(
  parents: readonly FieldNode[],
  fragments: Fragments,
  ...names: string[]
): FieldNode[] {
  return names.reduce(
    (found, name) => fieldsBelow(found, fragments).filter((each) => each.name.value === name),
    [...parents],
  );
}

/** The paths that these nodes ask for. Nested lists come with their parents, in the same statement. */
function pathsOf(
  entity: Entity,
  nodes: FieldNode[],
  fragments: Fragments,
  plain = false,
): string[] {
  const names = new Set(fieldsBelow(nodes, fragments).map(({ name }) => name.value));
  const relations = entity.relations();
  const paths = [...names].flatMap((name) => {
    const relation = relations.get(name);
    if (!relation) return entity.fields.has(name) ? [name] : [];
    const inside = relation.many && !plain ? ['hits', 'edges', 'node'] : [];
    const children = below(nodes, fragments, name, ...inside);
    return pathsOf(relation.to, children, fragments, plain || name === SUMMARY).map(
      (path) => `${name}.${path}`,
    );
  });
  return [...new Set(['id', ...paths])];
}

export function rootHits(
  reading: Reading,
  index: GdcIndex,
  given: HitsArguments,
  info: GraphQLResolveInfo,
): Page {
  const { first, offset } = pageOf(given);
  const filters = reading.filters(given);
  const query = ranked(reading.views, index, filters, given);
  const { entity } = query;
  const nodes = async (): Promise<Node[]> => {
    if (first === 0) return [];
    const asked = below(info.fieldNodes, info.fragments, 'edges', 'node');
    const fields = [...pathsOf(entity, asked, info.fragments), ...(given.score ? [SCORE] : [])];
    const found = await reading.run(async (connection) => {
      // One more than can be paid for shows that the page is too large.
      const limit = Math.min(first, Math.max(0, Math.floor(reading.cost.left / fields.length)) + 1);
      const rows = await hits(connection, { ...query, fields, offset, limit });
      if (limit < first && rows.length === limit) reading.cost.spend(Infinity);
      return rows;
    });
    return found.map((values) => ({ entity, values }));
  };
  const total = (): Promise<number> =>
    reading.run((connection) => count(connection, gdcSelection(reading.views, index, ...filters)));
  return { first, offset, total: once(total), nodes: once(nodes) };
}

/** The children of one parent. Those of all the parents on a page are filtered and sorted in one statement. */
export function nestedHits(
  reading: Reading,
  { entity, children }: { entity: Entity; children: Node[] },
  given: HitsArguments,
  { fieldNodes }: GraphQLResolveInfo,
): Page | Promise<Page> {
  const { first, offset } = pageOf(given);
  const page = (all: Node[]): Page => ({
    first,
    offset,
    total: () => all.length,
    nodes: () => all.slice(offset, offset + first),
  });
  const sort = sortsOf(given);
  if (children.length === 0 || (!given.filters && sort.length === 0)) return page(children);

  const idOf = ({ values }: Node): string => values.id as string;
  const ranks = reading.together(fieldNodes, children.map(idOf), async (connection, ids) => {
    const within = [
      { op: 'in' as const, field: 'id', values: [...new Set(ids.flat())].map(exactly) },
    ];
    const filter = reading.filter(given.filters, 'filters');
    const found = await hits(connection, { entity, filter, within, sort, fields: ['id'] });
    return new Map(found.map(({ id }, rank) => [id, rank]));
  });
  return ranks.then(({ result }) =>
    page(
      children
        .filter((each) => result.has(idOf(each)))
        .sort((a, b) => result.get(idOf(a))! - result.get(idOf(b))!),
    ),
  );
}
