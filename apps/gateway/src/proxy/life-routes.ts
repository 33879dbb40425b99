import { LIFE_ACTIONS } from '#contracts';
import { GDC_PATH } from '#platform';

const PROJECT = '/api/v1/projects/:project';

const GDC_PATHS = LIFE_ACTIONS.flatMap((action) =>
  ['', '/_dry_run'].map((suffix) => `${GDC_PATH}/:program/:code/${action}${suffix}`),
);

/** Review, open, submit and release. */
export const LIFE_ROUTES = [
  ...GDC_PATHS.flatMap((path) => [`POST ${path}`, `PUT ${path}`]),
  `GET ${PROJECT}/life`,
  `PATCH ${PROJECT}/life`,
  `POST ${PROJECT}/life/review`,
  `POST ${PROJECT}/life/open`,
  `POST ${PROJECT}/life/submit`,
  `POST ${PROJECT}/releases`,
  `GET ${PROJECT}/releases`,
];
