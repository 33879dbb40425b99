const SEARCH = '/api/v1/search';

export const SEARCH_ROUTES = [
  ...[SEARCH, `${SEARCH}/export`].flatMap((path) => [`GET ${path}`, `POST ${path}`]),
  `GET ${SEARCH}/quick`,
  `GET ${SEARCH}/fields`,
];
