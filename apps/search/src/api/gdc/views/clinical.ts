import type { Field } from '../../../engine/model.js';
import type { Graph } from './graph.js';
import { NO_PAIRS, list, one, reversed, valueOf } from './view.js';
import type { Fields, Relations } from './view.js';

const ROLLED_UP = ['sample', 'portion', 'analyte', 'aliquot', 'slide', 'diagnosis'];

/** Clinical lists go no deeper than `diagnoses.treatments`. */
const DEPTH = 2;

/** The GDC renamed `gender`, and clients use both names. Each stands in where the other is unset. */
function sexFields(graph: Graph): Fields {
  const { fields } = graph.entity('demographic');
  const [gender, sex] = [fields.get('gender'), fields.get('sex_at_birth')];
  const either = (first: Field | undefined, second: Field | undefined): Field | undefined =>
    first && second
      ? {
          ...first,
          terms: undefined,
          sql: (row) => `coalesce(${first.sql(row)}, ${second.sql(row)})`,
        }
      : (first ?? second);
  return Object.entries({ gender: either(gender, sex), sex_at_birth: either(sex, gender) }).flatMap(
    ([name, field]) => (field ? [[name, field] as const] : []),
  );
}

function clinicalLists(graph: Graph, parent: string, depth: number): Relations {
  const types = depth > 0 ? graph.types(({ category }) => category === 'clinical') : [];
  return Object.fromEntries(
    types.flatMap((type) => {
      const name = graph.backref(type, parent);
      if (!name || type === parent || type === 'demographic') return [];
      const children = graph.node(type, () => clinicalLists(graph, type, depth - 1));
      const pairs = parent === 'case' ? graph.ancestors(type, parent) : graph.links(type, parent);
      return [[name, list(children, reversed(pairs))]];
    }),
  );
}

export function clinicalRelations(graph: Graph): Relations {
  const demographic = graph.node('demographic', undefined, sexFields(graph));
  return {
    ...clinicalLists(graph, 'case', DEPTH),
    demographic: one(demographic, reversed(graph.links('demographic', 'case'))),
    tissue_source_site: one(
      graph.node('tissue_source_site'),
      graph.links('case', 'tissue_source_site'),
    ),
  };
}

/** A case's `sample_ids`, `submitter_sample_ids` and the like. */
export function rollUps(graph: Graph): Fields {
  return ROLLED_UP.flatMap((type) => {
    const entity = graph.entity(type);
    const pairs = graph.ancestors(type, 'case');
    const ofCase = (name: string): Field => {
      const value = valueOf(entity, name, 'g_r');
      const lists = `(SELECT g_p.far, list_sort(list(${value})) AS g_values FROM ${entity.rows} g_r
        JOIN ${pairs} g_p ON g_p.near = g_r.key WHERE ${value} IS NOT NULL GROUP BY g_p.far)`;
      const sql = (row: string): string =>
        pairs === NO_PAIRS
          ? 'NULL::VARCHAR[]'
          : `(SELECT g_v.g_values FROM ${lists} g_v WHERE g_v.far = ${row}.g_node)`;
      return { kind: 'text', many: true, sql };
    };
    return [
      [`${type}_ids`, ofCase('id')],
      [`submitter_${type}_ids`, ofCase('submitter_id')],
    ] as const;
  });
}
