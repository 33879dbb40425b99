import { GDC_PATH } from '#platform';

const PROJECT = `${GDC_PATH}/:program/:code`;

function each(methods: string[], ...paths: string[]): string[] {
  return paths.flatMap((path) => methods.map((method) => `${method} ${path}`));
}

const PROGRAMS_AND_PROJECTS = [
  ...each(['GET', 'POST', 'PUT', 'PATCH'], GDC_PATH, `${GDC_PATH}/:program`),
  ...each(['DELETE'], `${GDC_PATH}/:program`, PROJECT),
];

const TRANSACTIONS = [
  ...each(['POST', 'PUT', 'PATCH'], PROJECT, `${PROJECT}/_dry_run`),
  ...each(['POST', 'PUT'], `${PROJECT}/bulk`, `${PROJECT}/bulk/_dry_run`),
  ...each(['POST', 'PUT'], `${PROJECT}/transactions/:transaction/commit`),
  ...each(
    ['DELETE'],
    `${PROJECT}/entities/:ids`,
    `${PROJECT}/entities/_dry_run/:ids`,
    `${PROJECT}/entities/:ids/_dry_run`,
  ),
];

const CLOSING = each(['POST', 'PUT'], `${PROJECT}/transactions/:transaction/close`);

const DICTIONARIES = [GDC_PATH, PROJECT].flatMap((base) =>
  each(
    ['GET'],
    `${base}/_dictionary`,
    `${base}/_dictionary/:name`,
    `${base}/template`,
    `${base}/template/:type`,
  ),
);

const ENTITIES = [`GET ${PROJECT}/entities/:ids`, ...each(['GET', 'POST'], `${PROJECT}/export`)];

const GRAPHQL = [`POST ${GDC_PATH}/graphql`, `GET ${GDC_PATH}/getschema`];

/** The GDC and Gen3 submission API. Each route is also served under the other prefixes. */
export const GDC_ROUTES = {
  auth: PROGRAMS_AND_PROJECTS,
  intake: TRANSACTIONS,
  staging: [...CLOSING, ...DICTIONARIES, ...ENTITIES, ...GRAPHQL],
};
