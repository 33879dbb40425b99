export const RETRY_SECONDS = 120;

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 15_000;

const PROJECT = 'projects/[^/]+';

/** The writes that the server carries out once for each Idempotency-Key. */
const KEYED_WRITES = new RegExp(
  `^(${[
    'POST (projects|clients|dictionaries|signing-keys|index/rebuild)',
    'POST capture-kits',
    'POST clients/[^/]+/secret',
    '(PUT|DELETE) xml-mappings/[^/]+',
    `(PUT|POST|DELETE) ${PROJECT}/subjects(/remove)?`,
    'POST dictionaries/[^/]+/code-lists/[^/]+',
    'POST dead-letters/[^/]+/(retry|dismiss)',
    `POST ${PROJECT}/(submissions|uploads|dataset|commits|reject)`,
    `POST ${PROJECT}/(life/(review|open|submit)|releases)`,
    `PATCH (${PROJECT}(/life)?|clients/[^/]+)`,
    'PUT (clients/[^/]+/grants|codings)/[^/]+',
    `DELETE (clients/[^/]+(/grants/[^/]+)?|${PROJECT}/submissions/[^/]+)`,
  ].join('|')})$`,
);

/** Of the GDC's routes: those that only read, and those that store the same bytes or records again. */
const HARMLESS_TWICE =
  /^(POST .*\/(manifest|v0\/files)|(PUT|POST) .*\/v0\/submission\/[^/]+\/[^/]+\/(files|xml)\/.+)$/;

/** Whether a request that may have been carried out can be sent again with no second effect. */
export function isRepeatable(method: string, path: string): boolean {
  if (HARMLESS_TWICE.test(`${method} ${path}`)) return true;
  const route = `${method} ${path.replace(/^.*?\/api\/v1\//, '')}`;
  return method === 'GET' || route === 'POST oauth/token' || KEYED_WRITES.test(route);
}

/** A 429 is given before any work. The others can come from a proxy, after the work. */
export function isWorthRetrying(status: number, repeatable: boolean): boolean {
  return status === 429 || (repeatable && [502, 503, 504].includes(status));
}

/** Doubles with each failure, is spread so that clients do not return together, and is never less than asked. */
export function pauseMs(failures: number, retryAfter = '', now = Date.now()): number {
  const longest = Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), LONGEST_PAUSE_MS);
  const asked = /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - now;
  return Math.max((longest * (1 + Math.random())) / 2, asked || 0);
}
