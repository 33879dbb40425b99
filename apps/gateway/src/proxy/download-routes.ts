import { DRS_PATH } from '#platform';

const GDC_ROUTES = [
  ...['data', 'data/:ids', 'manifest', 'manifest/:ids', 'files/versions'].flatMap((path) => [
    ['GET', path],
    ['POST', path],
  ]),
  ['GET', 'files/versions/:ids'],
  ['GET', 'history/:ids'],
  ['POST', 'legacy/data'],
];

const OBJECTS = `${DRS_PATH}/objects`;

/** The GDC's downloads, and the GA4GH Data Repository Service. A token is optional on all of it. */
export const DOWNLOAD_ROUTES = [
  ...GDC_ROUTES.flatMap(([method, path]) => [`${method} /${path}`, `${method} /v0/${path}`]),
  `GET ${DRS_PATH}/service-info`,
  ...['GET', 'POST', 'OPTIONS'].map((method) => `${method} ${OBJECTS}/:object`),
  ...['GET', 'POST'].map((method) => `${method} ${OBJECTS}/:object/access/:access`),
  ...['POST', 'OPTIONS'].map((method) => `${method} ${OBJECTS}`),
  `POST ${OBJECTS}/access`,
];
