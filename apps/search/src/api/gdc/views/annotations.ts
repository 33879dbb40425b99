import type { Entity } from '../../../engine/model.js';
import { literal } from '../../../engine/sql.js';
import { typedKey } from './graph.js';
import type { Graph } from './graph.js';
import { NO_PAIRS, chained, column, reversed, united, valueOf, view } from './view.js';
import type { Pairs } from './view.js';

const TYPE = 'annotation';
const FILE_ANCESTORS = ['case', 'sample', 'portion', 'analyte', 'aliquot', 'slide', 'read_group'];

/** For each annotation, the record with the least id among those of these types that it leads to. */
function firstOf(graph: Graph, pairsByType: [string, Pairs][]): string {
  const found = pairsByType.flatMap(([type, pairs]) => {
    if (pairs === NO_PAIRS) return [];
    const entity = graph.entity(type);
    return `SELECT g_l.near, ${literal(type)} AS type, ${valueOf(entity, 'id', 'g_r')} AS id,
        ${valueOf(entity, 'submitter_id', 'g_r')} AS submitter_id
      FROM ${pairs} g_l JOIN ${entity.rows} g_r ON g_r.key = g_l.far`;
  });
  const none = `SELECT near, '' AS type, '' AS id, '' AS submitter_id FROM ${NO_PAIRS}`;
  return `(SELECT DISTINCT ON (near) * FROM (${[none, ...found].join(' UNION ALL ')}) ORDER BY near, id)`;
}

export function annotationView(graph: Graph): Entity {
  const own = graph.node(TYPE);
  const entities = firstOf(
    graph,
    graph.parentsOf(TYPE).map((type) => [type, graph.links(TYPE, type)]),
  );
  const cases = firstOf(graph, [['case', graph.ancestors(TYPE, 'case')]]);
  const added = Object.entries({
    entity_id: 'g_e.id',
    entity_type: 'g_e.type',
    entity_submitter_id: 'g_e.submitter_id',
    case_id: 'g_c.id',
    case_submitter_id: 'g_c.submitter_id',
  });
  const rows = `(SELECT g_r.*, ${added.map(([name, value]) => `${value} AS g_${name}`).join(', ')}
    FROM ${own.rows} g_r LEFT JOIN ${entities} g_e ON g_e.near = g_r.key
    LEFT JOIN ${cases} g_c ON g_c.near = g_r.key)`;
  return view(TYPE, rows, [
    ...own.fields,
    ...added.map(([name]) => [name, column(`g_${name}`)] as const),
  ]);
}

/** From files to the annotations on them, on their cases and on the biospecimens that they come from. */
export function annotationsOfFiles(graph: Graph, fileTypes: string[]): Pairs {
  const on = (type: string): Pairs => graph.links(TYPE, type);
  return united([
    ...fileTypes
      .filter((type) => on(type) !== NO_PAIRS)
      .map(
        (type) =>
          `(SELECT ${typedKey(type, 'g_l.far')} AS near, g_l.near AS far FROM ${on(type)} g_l)`,
      ),
    ...FILE_ANCESTORS.filter((type) => on(type) !== NO_PAIRS).map((type) =>
      chained(graph.typedAncestors(fileTypes, type), reversed(on(type))),
    ),
  ]);
}
