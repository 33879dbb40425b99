import { GDC_PATH } from '#platform';

const BCR = `${GDC_PATH}/:program/:code/xml/:kind/bcr`;

export const XML_ROUTES = [
  `PUT ${BCR}`,
  `PUT ${BCR}/_dry_run`,
  'GET /api/v1/xml-mappings',
  ...['GET', 'PUT', 'DELETE'].map((method) => `${method} /api/v1/xml-mappings/:kind`),
];
