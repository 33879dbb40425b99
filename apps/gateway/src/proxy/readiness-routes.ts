export const READINESS_ROUTES = [
  'GET /api/v1/projects/:project/readiness',
  'GET /api/v1/projects/:project/readiness/:check',
  'GET /api/v1/projects/:project/pairs',
  'GET /api/v1/projects/:project/platform-units',
  'GET /api/v1/capture-kits',
  'POST /api/v1/capture-kits',
  'GET /api/v1/capture-kits/:kit/bed',
];
