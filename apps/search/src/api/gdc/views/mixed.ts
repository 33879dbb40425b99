import type { Entity, Field } from '../../../engine/model.js';
import { literal } from '../../../engine/sql.js';
import { typedKey } from './graph.js';
import type { Graph } from './graph.js';
import { NO_PAIRS, column, sqlType, united, view } from './view.js';
import type { Pairs } from './view.js';

/** A field that can hold the values of both. */
function widened(known: Field, other: Field): Field {
  const areNumbers = [known, other].every(({ kind }) => kind === 'integer' || kind === 'number');
  const common = areNumbers ? 'number' : 'text';
  const kind = known.kind === other.kind ? known.kind : common;
  return { ...known, kind, many: known.many || other.many };
}

function converted(field: Field | undefined, to: Field): string {
  if (!field) return `NULL::${sqlType(to)}`;
  const value = field.sql('g_r');
  const shaped =
    to.many && !field.many ? `CASE WHEN ${value} IS NOT NULL THEN [${value}] END` : value;
  return `CAST(${shaped} AS ${sqlType(to)})`;
}

/** The records of several types as one view, with the id as `<name>_id`. They go by `typedKey`. */
export function mixed(graph: Graph, name: string, types: string[], usual: string[] = []): Entity {
  const entities = (types.length > 0 ? types : [name]).map(
    (type) => [type, graph.entity(type)] as const,
  );
  const shapes = new Map<string, Field>();
  for (const [, { fields }] of entities)
    for (const [each, field] of fields) shapes.set(each, widened(shapes.get(each) ?? field, field));
  for (const each of usual) if (!shapes.has(each)) shapes.set(each, column(each));
  shapes.delete('project_id');
  shapes.delete('type');

  const selects = entities.map(([type, { rows, fields }]) => {
    const values = [...shapes].map(
      ([each, to], at) => `${converted(fields.get(each), to)} AS g_${at}`,
    );
    const key = typedKey(type, 'g_r.key');
    return `SELECT ${key} AS key, ${key} AS g_node, g_r.project, ${literal(type)} AS g_type,
      ${values.join(', ')} FROM ${rows} g_r`;
  });
  const fields = [...shapes].flatMap(([each, { kind, many, property }], at) => {
    const field = { ...column(`g_${at}`, kind, many), property };
    return (each === 'id' ? [each, `${name}_id`] : [each]).map((as) => [as, field] as const);
  });
  return view(name, `(${selects.join(' UNION ALL ')})`, [...fields, ['type', column('g_type')]]);
}

/** The direct links from some types to others, with both ends by `typedKey`. */
export function mixedLinks(graph: Graph, children: string[], parents: string[]): Pairs {
  return united(
    children.flatMap((child) =>
      graph.parentsOf(child).map((parent) => {
        const links = parents.includes(parent) ? graph.links(child, parent) : NO_PAIRS;
        if (links === NO_PAIRS) return links;
        return `(SELECT ${typedKey(child, 'g_l.near')} AS near, ${typedKey(parent, 'g_l.far')} AS far FROM ${links} g_l)`;
      }),
    ),
  );
}
