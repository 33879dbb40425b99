import {
  CASE_TYPE,
  PROGRAM_TYPE,
  PROJECT_TYPE,
  allowsOneChild,
  allowsOneParent,
} from '#dictionary';
import type { Entity, Relation } from '../engine/model.js';
import { recordEntity, visibleRows } from './record-entity.js';
import type { Scope } from './record-entity.js';
import { rootEntities } from './root-entities.js';
import type { Catalogue } from './snapshot.js';
import { isMade } from './tables.js';
import { TypeGraph } from './type-graph.js';
import type { TypeLink } from './type-graph.js';

const KEY = (row: string): string => `${row}.key`;
const PROJECT = (row: string): string => `${row}.project`;
const NO_EDGES = '(SELECT 0::UBIGINT AS child, 0::UBIGINT AS parent WHERE false)';

export function graphCatalogue(scope: Scope): Catalogue {
  const graph = new TypeGraph(scope.dictionaries);
  const entities = new Map<string, Entity>();
  const relation = (from: string, to: string, links: TypeLink[], isUp: boolean): Relation => {
    const [child, parent] = isUp ? [from, to] : [to, from];
    const [near, far] = isUp ? ['child', 'parent'] : ['parent', 'child'];
    const isChain = new Set(links.map((link) => link.child)).size === links.length;
    let pairs: string | undefined;
    return {
      to: entities.get(to)!,
      many: !isChain || !links.every(isUp ? allowsOneParent : allowsOneChild),
      near: KEY,
      far: KEY,
      get pairs() {
        return (pairs ??= `(SELECT ${near} AS near, ${far} AS far FROM ${descent(child, parent, links, scope)})`);
      },
    };
  };
  const relate = (type: string): Map<string, Relation> => {
    const relations = new Map<string, Relation>();
    for (const other of graph.types) {
      if (graph.isBelow(type, other))
        relations.set(other, relation(type, other, graph.linksBetween(type, other), true));
      else if (graph.isBelow(other, type))
        relations.set(other, relation(type, other, graph.linksBetween(other, type), false));
    }
    return relations.set(PROJECT_TYPE, { to: project, many: false, near: PROJECT, far: PROJECT });
  };
  for (const type of graph.types)
    entities.set(
      type,
      recordEntity(type, scope, () => relate(type)),
    );
  const below = [...entities].map(([type, to]): [string, Relation] => [
    type,
    { to, many: true, near: PROJECT, far: PROJECT },
  ]);
  const { project, program } = rootEntities(scope, below);
  entities.set(PROJECT_TYPE, project).set(PROGRAM_TYPE, program);
  return {
    projects: scope.projects,
    main: entities.has(CASE_TYPE)
      ? CASE_TYPE
      : (graph.types.find((type) => graph.linksFrom(type).length === 0) ?? PROJECT_TYPE),
    entities,
    route: (from, to) =>
      entities.has(from) && entities.has(to) ? graph.route(from, to) : undefined,
    parents: (child, parent) => {
      const links = graph.linksFrom(child).filter(({ target }) => target === parent);
      if (links.length === 0) return undefined;
      const edges = edgesOf(child, parent, scope) ?? NO_EDGES;
      const many = links.length > 1 || !allowsOneParent(links[0]!);
      return {
        to: entities.get(parent)!,
        many,
        near: KEY,
        far: KEY,
        pairs: `(SELECT child AS near, parent AS far FROM ${edges})`,
      };
    },
  };
}

function edgesOf(
  child: string,
  parent: string,
  scope: Scope,
  columns = 'child, parent',
): string | undefined {
  const edges = scope.family.edges.get(`${child} ${parent}`);
  return isMade(edges, scope.version) ? visibleRows(edges.name, scope, columns) : undefined;
}

/** Each record of the type as `child`, with each of its ancestors of the other as `parent`. */
function descent(type: string, ancestor: string, links: TypeLink[], scope: Scope): string {
  const pairs = [...new Map(links.map((link) => [`${link.child} ${link.target}`, link])).values()];
  const union = (some: TypeLink[]): string =>
    some
      .flatMap(
        ({ child, target }) =>
          edgesOf(child, target, scope, `child, parent, ${child === type} AS wanted`) ?? [],
      )
      .join(' UNION ALL ');
  const top = union(pairs.filter(({ target }) => target === ancestor));
  const lower = union(pairs.filter(({ target }) => target !== ancestor));
  if (!top) return NO_EDGES;
  if (!lower) return edgesOf(type, ancestor, scope) ?? NO_EDGES;
  return `(WITH RECURSIVE below AS (
      FROM (${top}) UNION
      SELECT step.child, below.parent, step.wanted FROM (${lower}) AS step JOIN below ON step.parent = below.child)
    SELECT child, parent FROM below WHERE wanted)`;
}
