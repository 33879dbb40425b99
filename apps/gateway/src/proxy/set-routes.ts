const SETS = '/api/v1/sets';
const COHORTS = '/api/v1/cohorts';

/** Sets and cohorts, and the GraphQL API that also keeps them. */
export const SET_ROUTES = [
  ...[SETS, `${SETS}/:set`, `${SETS}/:set/members`].map((path) => `GET ${path}`),
  ...[SETS, `${SETS}/combine`, `${SETS}/:set/append`, `${SETS}/:set/remove`].map(
    (path) => `POST ${path}`,
  ),
  `DELETE ${SETS}/:set`,
  ...[COHORTS, `${COHORTS}/:cohort`, `${COHORTS}/:cohort/members`].map((path) => `GET ${path}`),
  `POST ${COHORTS}`,
  `PATCH ${COHORTS}/:cohort`,
  `DELETE ${COHORTS}/:cohort`,
  ...['', '/v0'].flatMap((prefix) => [
    ...['GET', 'POST'].map((method) => `${method} ${prefix}/cohorts`),
    ...['GET', 'PUT', 'DELETE'].map((method) => `${method} ${prefix}/cohorts/:cohort`),
    `POST ${prefix}/graphql`,
  ]),
];
