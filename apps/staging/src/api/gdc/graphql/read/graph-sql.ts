import type { LinkMember } from '../schema/catalogue.js';
import type { Route } from './routes.js';
import { pinned } from './statement.js';
import type { Statement } from './statement.js';

// Each argument that is a string is SQL. OFFSET 0 keeps the planner from rearranging a look-up.

/** Postgres looks them up only if something reads them. */
export function propertiesOf(project: string, type: string, id: string): string {
  return `(SELECT properties FROM record_versions AS live WHERE live.project_id = ${project}
    AND live.type = ${type} AND live.record_id = ${id} AND live.valid_to IS NULL LIMIT 1)`;
}

export function edgesToParents(project: string, child: string): string {
  return `(SELECT * FROM record_links WHERE ${pinned('child_id', child)} AND project_id = ${project} OFFSET 0)`;
}

/** To be followed by more conditions. With a type and a link, the index orders them by child. */
export function edgesToChildren(project: string, parent: string): string {
  return `record_links WHERE ${pinned('parent_id', parent)} AND project_id = ${project}`;
}

export function isEdgeOf(statement: Statement, { child, link, parent }: LinkMember): string {
  const [a, b, c] = [child, link, parent].map((name) => statement.value(name, 'text'));
  return `child_type = ${a} AND link = ${b} AND parent_type = ${c}`;
}

/**
 * The records of a type that a route leads to from `starts`, as `project_id` and `record_id`, the
 * starts included. `starts` selects a project, an id and a type.
 */
export function walk(statement: Statement, starts: string, route: Route, type: string): string {
  const types = (names: string[]): string => statement.value(names, 'text[]');
  const rising = [route.rise.length > 0, false];
  return `
    WITH RECURSIVE walk (home, id, kind, rising) AS (
      SELECT start.home, start.id, start.kind COLLATE "C", way.rising
      FROM (${starts}) AS start (home, id, kind), (VALUES (${[...new Set(rising)].join('), (')})) AS way (rising)
      UNION
      SELECT walk.home, step.* FROM walk, LATERAL (
        SELECT parent_id, parent_type, true FROM ${edgesToParents('walk.home', 'walk.id')} AS edge
        WHERE walk.rising AND parent_type = ANY (${types(route.rise)})
        UNION ALL
        SELECT child_id, child_type, false FROM ${edgesToChildren('walk.home', 'walk.id')}
          AND child_type = ANY (${types(route.fall)})
          AND (NOT walk.rising OR walk.kind = ANY (${types(route.turn)}))
        OFFSET 0
      ) AS step
    )
    SELECT home AS project_id, id AS record_id FROM walk WHERE kind = ${statement.value(type, 'text')}`;
}
