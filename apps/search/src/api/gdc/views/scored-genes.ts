import { selectedRows } from '../../../engine/index.js';
import type { Entity } from '../../../engine/model.js';
import type { Selection } from '../../../engine/query.js';
import { column, extended, joined } from './view.js';

/** A selection of genes, each with the `_score` that counts the cases in which it meets the filter. */
export function scoredGenes({ entity, filter }: Selection): Entity {
  const cases = entity.relations().get('case')?.to;
  if (!cases) throw new Error(`A ${entity.name} has no cases to count`);
  const rows = `(SELECT g_g.* REPLACE (g_c.key AS key) FROM ${entity.rows} g_g
    JOIN ${cases.rows} g_c ON g_c.g_owner = g_g.key)`;
  const inOneCase = extended({ ...entity, rows }, () => ({
    case: joined(cases, 'key', 'key', true),
  }));
  const scored = `(SELECT g_g.*, g_s.g_score FROM ${entity.rows} g_g JOIN (
    SELECT g_node, count(*) AS g_score FROM ${selectedRows({ entity: inOneCase, filter })} GROUP BY g_node
  ) g_s ON g_s.g_node = g_g.key)`;
  return extended({ ...entity, rows: scored }, () => ({}), [
    ['_score', column('g_score', 'integer')],
  ]);
}
