import type { Entity } from '../../../engine/model.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { annotationView, annotationsOfFiles } from './annotations.js';
import { Biospecimens } from './biospecimens.js';
import { clinicalRelations, rollUps } from './clinical.js';
import { Files } from './files.js';
import { Graph } from './graph.js';
import { mutationRows } from './mutation-rows.js';
import { Mutations } from './mutations.js';
import { projectView } from './projects.js';
import { caseSummary, projectSummary } from './summaries.js';
import { copies, extended, joined, list, reversed } from './view.js';
import type { Pairs } from './view.js';

export const GDC_INDEXES = [
  'cases',
  'files',
  'projects',
  'annotations',
  'genes',
  'ssms',
  'ssm_occurrences',
] as const;
export type GdcIndex = (typeof GDC_INDEXES)[number];

/** The documents of one index. Its relations form a tree: none leads back to where it began. */
export interface GdcView extends Entity {
  /** Only the documents of these cases, which are rows of the view `cases`. */
  ofCases(cases: string): Entity;
}

export type GdcViews = Record<GdcIndex, GdcView>;

/** `toCases` leads from the entity's rows to their cases. */
function limitable(entity: Entity, toCases: Pairs): GdcView {
  const ofCases = (cases: string): Entity => ({
    ...entity,
    rows: `(SELECT * FROM ${entity.rows} WHERE key IN
      (SELECT g_p.near FROM ${toCases} g_p SEMI JOIN ${cases} g_c ON g_c.key = g_p.far))`,
  });
  return { ...entity, ofCases };
}

/** The GDC's documents over all that a snapshot holds. `genes` is the gene table, as a subquery. */
export function gdcViews(snapshot: Pick<Snapshot, 'catalogues'>, genes: string): GdcViews {
  const graph = new Graph(snapshot.catalogues.get('graph'));
  const files = new Files(graph);
  const biospecimens = new Biospecimens(graph);
  const projects = projectView(graph);
  const annotations = annotationView(graph);
  const annotatedCases = graph.ancestors('annotation', 'case');
  const caseRecords = graph.entity('case');
  const mutationsOf = (cases: string): Mutations =>
    new Mutations(mutationRows(graph, genes, cases), genes);
  const mutations = mutationsOf(caseRecords.rows);

  const cases = graph.node(
    'case',
    () => ({
      ...clinicalRelations(graph),
      project: joined(projects, 'project', 'project'),
      samples: biospecimens.samples(),
      summary: caseSummary(files, caseRecords),
      annotations: list(annotations, reversed(annotatedCases)),
      files: list(files.described({ withInputs: false }), reversed(files.cases)),
      gene: mutations.genesOfCase(),
    }),
    [...rollUps(graph), ['available_variation_data', mutations.variationData()]],
  );
  const fileDocuments = extended(files.described({ withInputs: true }), () => {
    const pruned = copies(cases, files.cases, () => ({
      samples: biospecimens.samplesOfFiles(files.types),
    }));
    return {
      cases: joined(pruned, 'g_node', 'g_owner', true),
      associated_entities: files.associatedEntities(),
      annotations: list(annotations, annotationsOfFiles(graph, files.types)),
    };
  });
  const projectDocuments = extended(projects, () => ({
    summary: projectSummary(files, graph.entity('project'), caseRecords),
    cases: joined(cases, 'project', 'project', true),
  }));
  const annotationDocuments = extended(annotations, () => ({
    project: joined(projects, 'project', 'project'),
    cases: list(cases, annotatedCases),
  }));
  // Limited to some cases, these hold only the mutations of those cases, so that scores count no others.
  const derived = (name: 'genes' | 'ssms' | 'occurrences'): GdcView => ({
    ...mutations[name](cases),
    ofCases: (some) => mutationsOf(some)[name](cases),
  });

  return {
    cases: { ...cases, ofCases: (rows) => ({ ...cases, rows }) },
    files: limitable(fileDocuments, files.cases),
    projects: limitable(
      projectDocuments,
      `(SELECT g_r.key AS near, g_c.key AS far
        FROM ${projects.rows} g_r JOIN ${caseRecords.rows} g_c ON g_c.project = g_r.project)`,
    ),
    annotations: limitable(annotationDocuments, annotatedCases),
    genes: derived('genes'),
    ssms: derived('ssms'),
    ssm_occurrences: derived('occurrences'),
  };
}
