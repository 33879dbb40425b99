import { isFileType } from '#dictionary';
import { isOpenSql } from '#gdc';
import type { Entity, Field, Relation } from '../../../engine/model.js';
import { literal } from '../../../engine/sql.js';
import type { Graph } from './graph.js';
import { mixed, mixedLinks } from './mixed.js';
import { column, columns, extended, joined, list, one, reversed, valueOf, view } from './view.js';
import type { Pairs } from './view.js';

const USUAL_FIELDS = [
  'data_category',
  'data_type',
  'data_format',
  'experimental_strategy',
  'platform',
  'version',
  'data_release',
];

/** Nearest first. A file is associated with its ancestors of the first of these that it has. */
const ASSOCIATED_TYPES = ['aliquot', 'slide', 'analyte', 'portion', 'sample', 'case'];

function accessOf(files: Entity): Field {
  const sql = (row: string): string => {
    const isOpen = isOpenSql(valueOf(files, 'acl', row), valueOf(files, 'access', row));
    return `(CASE WHEN ${isOpen} THEN 'open' ELSE 'controlled' END)`;
  };
  return { kind: 'text', many: false, sql };
}

/** The records of every file type but indexes, which are only listed with the file that they index. */
export class Files {
  readonly types: string[];
  /** From files to their cases. */
  readonly cases: Pairs;
  /** With no relations. */
  readonly bare: Entity;

  constructor(private readonly graph: Graph) {
    this.types = graph.types((type) => isFileType(type) && type.category !== 'index_file');
    this.cases = graph.typedAncestors(this.types, 'case');
    const files = mixed(graph, 'file', this.types, USUAL_FIELDS);
    this.bare = extended(files, () => ({}), [['access', accessOf(files)]]);
  }

  /** Files with the workflows and other files around them. */
  described({ withInputs }: { withInputs: boolean }): Entity {
    const { graph, types, bare } = this;
    const ofCategory = (name: string): string[] =>
      graph.types(({ category, built_in }) => category === name && !built_in);
    const below = (children: string[], to: Entity): Relation =>
      list(to, reversed(mixedLinks(graph, children, types)));
    const above = (type: string): Relation | undefined =>
      graph.has(type)
        ? one(mixed(graph, type, [type]), mixedLinks(graph, types, [type]))
        : undefined;
    return extended(bare, () => {
      const [workflows, indexes] = [ofCategory('analysis'), ofCategory('index_file')];
      const analyses = mixed(graph, 'analysis', workflows, [
        'submitter_id',
        'workflow_type',
        'workflow_version',
      ]);
      const analysis = extended(analyses, () => ({
        input_files: withInputs ? list(bare, mixedLinks(graph, workflows, types)) : undefined,
        metadata: joined(this.metadata(analyses, workflows), 'key', 'key'),
      }));
      const made = mixedLinks(graph, types, workflows);
      const downstream = extended(analyses, () => ({ output_files: list(bare, reversed(made)) }));
      return {
        analysis: one(analysis, made),
        downstream_analyses: below(workflows, downstream),
        index_files: below(indexes, mixed(graph, 'file', indexes, ['file_name', 'data_format'])),
        metadata_files: below(ofCategory('metadata_file'), bare),
        center: above('center'),
        archive: above('archive'),
      };
    });
  }

  associatedEntities(): Relation {
    const { graph } = this;
    const cases = graph.entity('case');
    const found = ASSOCIATED_TYPES.map((type, rank) => {
      const entity = graph.entity(type);
      const toCase =
        type === 'case'
          ? `(SELECT key AS near, key AS far FROM ${cases.rows})`
          : graph.ancestors(type, 'case');
      return `SELECT hash(g_f.near, ${rank}, g_r.key, g_c.key) AS key, g_f.near AS g_file, ${rank} AS g_rank,
          ${literal(type)} AS entity_type, ${valueOf(entity, 'id', 'g_r')} AS entity_id,
          ${valueOf(entity, 'submitter_id', 'g_r')} AS entity_submitter_id, ${valueOf(cases, 'id', 'g_c')} AS case_id
        FROM ${graph.typedAncestors(this.types, type)} g_f JOIN ${entity.rows} g_r ON g_r.key = g_f.far
        JOIN ${toCase} g_t ON g_t.near = g_r.key JOIN ${cases.rows} g_c ON g_c.key = g_t.far`;
    });
    const rows = `(SELECT * FROM (${found.join(' UNION ALL ')}) QUALIFY g_rank = min(g_rank) OVER (PARTITION BY g_file))`;
    const fields = columns('text', ['entity_id', 'entity_type', 'entity_submitter_id', 'case_id']);
    const entities = view('associated_entity', rows, [['id', column('entity_id')], ...fields]);
    return joined(entities, 'g_node', 'g_file', true);
  }

  private metadata(analyses: Entity, workflows: string[]): Entity {
    const id = [...analyses.fields].filter(([name]) => name === 'id');
    return view('analysis_metadata', analyses.rows, id, () => ({
      read_groups: list(
        this.graph.node('read_group'),
        this.graph.typedAncestors(workflows, 'read_group'),
      ),
    }));
  }
}
