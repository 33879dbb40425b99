import { STATUS_CODES } from 'node:http';
import type { components } from './api.generated.js';

export type Problem = components['schemas']['Problem'];

/** The server said no. `problem` is its RFC 9457 reply, or stands in for one. */
export class ApiError extends Error {
  constructor(
    readonly problem: Problem,
    /** As it came, for a route that refuses in a form of its own. */
    readonly reply: Record<string, unknown> = {},
  ) {
    super(problem.detail);
  }

  /** A proxy answers with a page, the token route in the words of OAuth, and the GDC's with a message. */
  static of(status: number, body: string): ApiError {
    const reply = objectIn(body);
    const { code, detail, error, error_description, message, request_id, errors } = reply;
    const title = STATUS_CODES[status] ?? 'Error';
    const problem = {
      type: 'about:blank',
      title,
      status,
      code: firstText(code, error) ?? (firstText(message) ? 'refused' : 'unexpected_reply'),
      detail:
        firstText(detail, error_description, message) ?? `The server answered ${status} ${title}.`,
      request_id: firstText(request_id) ?? '',
      errors: Array.isArray(errors) ? (errors as Problem['errors']) : undefined,
    };
    return new ApiError(problem, reply);
  }
}

/** No whole answer came. */
export class Unreachable extends Error {
  constructor(
    message: string,
    /** The request may have reached the server, and been carried out. */
    readonly mayHaveArrived: boolean,
    /** Trying again cannot help, as with a certificate that is not trusted. */
    readonly isLasting = false,
  ) {
    super(message);
  }
}

/** Empty unless the text is a JSON object. */
export function objectIn(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

function firstText(...candidates: unknown[]): string | undefined {
  return candidates.find((each) => typeof each === 'string');
}
