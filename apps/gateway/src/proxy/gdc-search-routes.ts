const INDEXES = ['cases', 'files', 'projects', 'annotations', 'genes', 'ssms', 'ssm_occurrences'];

const SEARCHES = [
  ...INDEXES.flatMap((index) => [index, `${index}/:id`]),
  'all',
  'quick_search',
  'analysis/survival',
  'analysis/top_mutated_genes_by_project',
];
const DESCRIPTIONS = ['status', ...[...INDEXES, 'gql'].map((index) => `${index}/_mapping`)];

/** The GDC's query API. A token is optional on all of it. */
export const GDC_SEARCH_ROUTES = ['', '/v0'].flatMap((prefix) => [
  ...[...SEARCHES, ...DESCRIPTIONS].map((path) => `GET ${prefix}/${path}`),
  ...SEARCHES.map((path) => `POST ${prefix}/${path}`),
]);
