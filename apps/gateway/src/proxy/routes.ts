import type { Service } from '../gateway-settings.js';
import { DOWNLOAD_ROUTES } from './download-routes.js';
import { FILE_ROUTES } from './file-routes.js';
import { GDC_ROUTES } from './gdc-routes.js';
import { GDC_SEARCH_ROUTES } from './gdc-search-routes.js';
import { LIFE_ROUTES } from './life-routes.js';
import { SEARCH_ROUTES } from './search-routes.js';
import { GENE_ROUTES } from './gene-routes.js';
import { READINESS_ROUTES } from './readiness-routes.js';
import { SET_ROUTES } from './set-routes.js';
import { XML_ROUTES } from './xml-routes.js';
import { SUBJECT_ROUTES } from './subject-routes.js';

const API_KEY_PATHS = ['/user/credentials/api', '/user/credentials/cdis'];

export const KEY_EXCHANGE_PATHS = API_KEY_PATHS.map((path) => `${path}/access_token`);

export const LOGIN_ROUTES = [
  'GET /token',
  'POST /api/v1/oauth/token',
  'POST /user/oauth2/token',
  ...KEY_EXCHANGE_PATHS.map((path) => `POST ${path}`),
];

const PROJECT = '/api/v1/projects/:project';

/** Their bodies are streamed to the object store, and have a limit of their own. */
export const UPLOAD_ROUTES = [`POST ${PROJECT}/uploads`, `POST ${PROJECT}/dataset`];

/** Everything that the gateway passes on. A route that is not here cannot be reached from outside. */
export const ROUTES: Record<Exclude<Service, 'validation'>, string[]> = {
  auth: [
    ...GDC_ROUTES.auth,
    ...LOGIN_ROUTES,
    ...API_KEY_PATHS.flatMap((path) => [`GET ${path}`, `POST ${path}`, `DELETE ${path}/:key`]),
    'GET /_version',
    'GET /api/_version',
    'GET /.well-known/jwks.json',
    'POST /api/v1/signing-keys',
    'GET /api/v1/me',
    'GET /api/v1/projects',
    'POST /api/v1/projects',
    `GET ${PROJECT}`,
    `PATCH ${PROJECT}`,
    'GET /api/v1/clients',
    'POST /api/v1/clients',
    'GET /api/v1/clients/:client',
    'PATCH /api/v1/clients/:client',
    'DELETE /api/v1/clients/:client',
    'POST /api/v1/clients/:client/secret',
    'PUT /api/v1/clients/:client/grants/:project',
    'DELETE /api/v1/clients/:client/grants/:project',
    'GET /api/v1/audit',
    `GET ${PROJECT}/audit`,
  ],
  intake: [
    ...GDC_ROUTES.intake,
    ...XML_ROUTES,
    'POST /submit/:biobankId',
    'POST /:biobankId/commit',
    'POST /:biobankId/reject',
    'GET /status/biobank/:biobankId',
    'GET /status/:submissionId',
    'GET /status/:submissionId/error',
    'GET /status/:submissionId/error/:errorId',
    'GET /api/:list',
    'GET /api/StorageTemperature/:id/preservationtype',
    'GET /api/MaterialType/:id/extractionprocedure',
    `POST ${PROJECT}/submissions`,
    `GET ${PROJECT}/submissions`,
    `GET ${PROJECT}/submissions/:submission`,
    `GET ${PROJECT}/submissions/:submission/findings`,
    `GET ${PROJECT}/submissions/:submission/operations`,
    `GET ${PROJECT}/submissions/:submission/report`,
    `DELETE ${PROJECT}/submissions/:submission`,
    ...UPLOAD_ROUTES,
    `GET ${PROJECT}/uploads`,
    `GET ${PROJECT}/uploads/:upload`,
    `POST ${PROJECT}/commits`,
    `POST ${PROJECT}/reject`,
    `GET ${PROJECT}/changesets`,
    `GET ${PROJECT}/changesets/:changeset`,
    'GET /api/v1/dead-letters',
    'POST /api/v1/dead-letters/:letter/retry',
    'POST /api/v1/dead-letters/:letter/dismiss',
  ],
  staging: [
    ...GDC_ROUTES.staging,
    ...LIFE_ROUTES,
    ...FILE_ROUTES,
    ...READINESS_ROUTES,
    `GET ${PROJECT}/records`,
    `GET ${PROJECT}/records/:record`,
    `GET ${PROJECT}/commits`,
    `GET ${PROJECT}/commits/:commit`,
    `GET ${PROJECT}/commits/:commit/changes`,
    ...DOWNLOAD_ROUTES,
    'GET /api/v1/commit-feed',
    `GET ${PROJECT}/dictionary`,
    `GET ${PROJECT}/dictionary/content`,
    `GET ${PROJECT}/dataset`,
    `GET ${PROJECT}/export`,
    `GET ${PROJECT}/template`,
    ...SUBJECT_ROUTES,
    'GET /api/v1/codings',
    'PUT /api/v1/codings/:coding',
    'GET /api/v1/dictionaries/:dictionary/template',
    'GET /api/v1/dictionaries',
    'POST /api/v1/dictionaries',
    'GET /api/v1/dictionaries/:dictionary',
    'GET /api/v1/dictionaries/:dictionary/code-lists/:list',
    'POST /api/v1/dictionaries/:dictionary/code-lists/:list',
  ],
  search: [
    ...GDC_SEARCH_ROUTES,
    ...SEARCH_ROUTES,
    ...SET_ROUTES,
    ...GENE_ROUTES,
    'GET /api/v1/collections',
    'GET /api/v1/collections/:collection',
    `GET ${PROJECT}/collections`,
    `GET ${PROJECT}/index`,
    'GET /api/v1/index',
    'POST /api/v1/index/rebuild',
  ],
};
