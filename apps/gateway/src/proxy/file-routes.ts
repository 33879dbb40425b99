import { GDC_PATH } from '#platform';

const PROJECT = `${GDC_PATH}/:program/:code`;
const FILE = `${PROJECT}/files/:file`;

/** Its body is a data file or a part of one, and has a limit of its own. */
export const FILE_BYTES_ROUTE = `PUT ${FILE}`;

export const FILE_ROUTES = [
  FILE_BYTES_ROUTE,
  `PUT ${FILE}/_dry_run`,
  ...['GET', 'POST', 'DELETE'].map((method) => `${method} ${FILE}`),
  `GET ${PROJECT}/manifest`,
  `GET ${PROJECT}/upload_manifest`,
  `POST ${GDC_PATH}/validation/upload_manifest`,
  'GET /api/v1/projects/:project/files',
];
