const SUBJECTS = '/api/v1/projects/:project/subjects';

export const SUBJECT_ROUTES = [
  ...['GET', 'PUT', 'POST', 'DELETE'].map((method) => `${method} ${SUBJECTS}`),
  `POST ${SUBJECTS}/remove`,
  `GET ${SUBJECTS}/unregistered`,
];
