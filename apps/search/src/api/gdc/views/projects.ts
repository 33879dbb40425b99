import type { Entity, Field } from '../../../engine/model.js';
import type { Graph } from './graph.js';
import { joined, valueOf } from './view.js';

/** A project goes by its `project_id`, and has the sites and diseases of its cases. */
export function projectView(graph: Graph): Entity {
  const [projects, cases] = [graph.entity('project'), graph.entity('case')];
  const ofCases = (name: string): Field => {
    const value = valueOf(cases, name, 'g_c');
    const each = cases.fields.get(name)?.many ? `unnest(${value})` : value;
    const lists = `(SELECT project, list_sort(list(g_value)) AS g_values
      FROM (SELECT DISTINCT g_c.project, ${each} AS g_value FROM ${cases.rows} g_c)
      WHERE g_value IS NOT NULL GROUP BY project)`;
    const sql = (row: string): string =>
      `(SELECT g_v.g_values FROM ${lists} g_v WHERE g_v.project = ${row}.project)`;
    return { kind: 'text', many: true, sql };
  };
  const id: Field = {
    kind: 'text',
    many: false,
    sql: (row) => valueOf(projects, 'project_id', row),
  };
  return graph.node(
    'project',
    () => ({ program: joined(graph.node('program'), 'program', 'program') }),
    Object.entries({
      id,
      project_id: id,
      primary_site: ofCases('primary_site'),
      disease_type: ofCases('disease_type'),
    }),
  );
}
