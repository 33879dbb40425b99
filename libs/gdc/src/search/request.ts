import { isJsonObject } from '#formats';
import { badParameter, formParameters, textParameter } from './parameters.js';
import type { GivenParameters } from './parameters.js';

interface HttpRequest {
  method: string;
  url: string;
  headers: { 'content-type'?: string };
}

interface BodySource<Request> {
  large<Result>(request: Request, use: (bytes: Buffer) => Promise<Result>): Promise<Result>;
  parseJson(bytes: Buffer): unknown;
}

/** Those of the query string, and over them those of a POST's body. */
export async function requestParameters<Request extends HttpRequest>(
  request: Request,
  bodies: BodySource<Request>,
): Promise<GivenParameters> {
  const inQuery = formParameters(/\?(.*)/s.exec(request.url)?.[1] ?? '');
  if (request.method !== 'POST') return inQuery;
  const type = request.headers['content-type'] ?? '';
  return bodies.large(request, (bytes) => {
    if (type.startsWith('multipart/'))
      throw badParameter('body', 'Send JSON, or a form as application/x-www-form-urlencoded.');
    const text = bytes.toString().trim();
    // JSON is known by its first character, since curl calls every body a form.
    const isJson = /^[[{]/.test(text) || type.includes('json');
    const inBody = text && isJson ? bodies.parseJson(bytes) : formParameters(text);
    if (!isJsonObject(inBody)) throw badParameter('body', 'It must be a JSON object.');
    return Promise.resolve({ ...inQuery, ...inBody });
  });
}

/** The GDC's portal sets a cookie, posts a form, and takes the cookie's end for the download's start. */
export function startedCookie(given: GivenParameters): string | undefined {
  const key = textParameter(given, 'downloadCookieKey');
  if (!key) return undefined;
  const path = textParameter(given, 'downloadCookiePath') || '/';
  if (!/^[\w.-]{1,100}$/.test(key))
    throw badParameter('downloadCookieKey', 'Use up to 100 letters, digits, ".", "_" and "-".');
  if (!/^\/[\w./~%-]{0,200}$/.test(path))
    throw badParameter('downloadCookiePath', 'It must be a plain path, such as "/".');
  return `${key}=; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Max-Age=0; Path=${path}`;
}
