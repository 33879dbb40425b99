import type { Entity, Relation } from '../../../engine/model.js';
import type { Files } from './files.js';
import { column, columns, joined, valueOf, view } from './view.js';

const BREAKDOWNS = {
  data_categories: 'data_category',
  experimental_strategies: 'experimental_strategy',
};

/** `counted` has a row for each owner and file, with the columns `g_owner` and `g_file`. */
function summary(files: Files, owners: string, counted: string, withCases: boolean): Entity {
  const { bare } = files;
  const joins = `${counted} g_o JOIN ${bare.rows} g_f ON g_f.key = g_o.g_file`;
  const counts = withCases ? ['file_count', 'case_count'] : ['file_count'];
  const breakdown = (name: string): Relation => {
    const value = valueOf(bare, name, 'g_f');
    const rows = `(SELECT hash(g_o.g_owner, ${value}) AS key, g_o.g_owner, ${value} AS ${name},
        count(DISTINCT g_f.key) AS file_count ${withCases ? ', count(DISTINCT g_c.far) AS case_count' : ''}
      FROM ${joins} ${withCases ? `LEFT JOIN ${files.cases} g_c ON g_c.near = g_f.key` : ''}
      WHERE ${value} IS NOT NULL GROUP BY g_o.g_owner, ${value})`;
    const fields = [
      ['id', column(name)] as const,
      ...columns('text', [name]),
      ...columns('integer', counts),
    ];
    return joined(
      view(`${withCases ? 'project' : 'case'}_${name}`, rows, fields),
      'key',
      'g_owner',
      true,
    );
  };
  const rows = `(SELECT g_w.*, coalesce(g_t.file_count, 0) AS file_count, coalesce(g_t.file_size, 0) AS file_size
    FROM ${owners} g_w LEFT JOIN (
      SELECT g_o.g_owner, count(*) AS file_count,
        TRY_CAST(sum(TRY_CAST(${valueOf(bare, 'file_size', 'g_f')} AS BIGINT)) AS BIGINT) AS file_size
      FROM ${joins} GROUP BY g_o.g_owner) g_t ON g_t.g_owner = g_w.key)`;
  return view(
    withCases ? 'project_summary' : 'case_summary',
    rows,
    [['id', column('id')], ...columns('integer', [...counts, 'file_size'])],
    () =>
      Object.fromEntries(Object.entries(BREAKDOWNS).map(([list, name]) => [list, breakdown(name)])),
  );
}

export function caseSummary(files: Files, cases: Entity): Relation {
  const owners = `(SELECT g_r.key, ${valueOf(cases, 'id', 'g_r')} AS id FROM ${cases.rows} g_r)`;
  const counted = `(SELECT far AS g_owner, near AS g_file FROM ${files.cases})`;
  return joined(summary(files, owners, counted, false), 'g_node', 'key');
}

export function projectSummary(files: Files, projects: Entity, cases: Entity): Relation {
  const owners = `(SELECT g_r.key, ${valueOf(projects, 'project_id', 'g_r')} AS id, coalesce(g_c.n, 0) AS case_count
    FROM ${projects.rows} g_r
    LEFT JOIN (SELECT project, count(*) AS n FROM ${cases.rows} GROUP BY project) g_c ON g_c.project = g_r.project)`;
  const counted = `(SELECT g_r.key AS g_owner, g_f.key AS g_file
    FROM ${projects.rows} g_r JOIN ${files.bare.rows} g_f ON g_f.project = g_r.project)`;
  return joined(summary(files, owners, counted, true), 'g_node', 'key');
}
