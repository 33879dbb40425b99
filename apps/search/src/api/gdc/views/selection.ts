import { mapConditions } from '#filters';
import type { Filter } from '#filters';
import { selectedRows } from '../../../engine/index.js';
import type { Selection } from '../../../engine/query.js';
import type { GdcIndex, GdcViews } from './documents.js';

function throughCase(path: string): Record<string, string> {
  return {
    cases: path,
    files: `${path}.files`,
    projects: `${path}.project`,
    genes: `${path}.gene`,
    ssms: `${path}.gene.ssm`,
  };
}

/** Where the documents of each index hold those of the others. */
const ROOTS: Record<GdcIndex, Record<string, string>> = {
  cases: { projects: 'project', genes: 'gene', ssms: 'gene.ssm' },
  files: throughCase('cases'),
  projects: throughCase('cases'),
  annotations: { ...throughCase('cases'), projects: 'project' },
  genes: { ...throughCase('case'), ssms: 'case.ssm' },
  ssms: { ...throughCase('occurrence.case'), genes: 'consequence.transcript.gene' },
  ssm_occurrences: {
    ...throughCase('case'),
    ssms: 'ssm',
    genes: 'ssm.consequence.transcript.gene',
  },
};

/** A field's path within an index, from a name that may begin with that or another index. */
export function gdcPath(index: GdcIndex, name: string): string {
  const [prefix = '', ...rest] = name.split('.');
  if (rest.length === 0) return name;
  if (prefix === index) return rest.join('.');
  return Object.hasOwn(ROOTS[index], prefix) ? [ROOTS[index][prefix], ...rest].join('.') : name;
}

function rooted(index: GdcIndex, filter: Filter | undefined): Filter | undefined {
  return mapConditions(filter, (each) => ({ ...each, field: gdcPath(index, each.field) }));
}

/** `caseFilters` picks cases first, apart from `filters`, and only their documents are searched. */
export function gdcSelection(
  views: GdcViews,
  index: GdcIndex,
  filters?: Filter,
  caseFilters?: Filter,
): Selection {
  const cohort = rooted('cases', caseFilters);
  const entity = cohort
    ? views[index].ofCases(selectedRows({ entity: views.cases, filter: cohort }))
    : views[index];
  return { entity, filter: rooted(index, filters) };
}
