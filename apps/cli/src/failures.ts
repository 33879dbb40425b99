import { getSystemErrorMap } from 'node:util';
import { ApiError, Unreachable } from '#client';
import { Refusal } from '#contracts';
import type { InputFault } from '#contracts';

export const EXIT = { fine: 0, data: 1, usage: 2, refused: 3, unreachable: 4, fault: 5 } as const;
export type Exit = keyof typeof EXIT;

/** These blame what was asked for, and the other invalid requests blame what was sent. */
const ABOUT_THE_REQUEST =
  /^(invalid_request|unknown_(project|dictionary|type|encoding)|idempotency_)/;

const EXIT_OF_FAILURE = new Map<string, Exit>([
  ['processing_failed', 'fault'],
  ['incomplete_replace', 'fault'],
  ['empty_replace', 'refused'],
  ['earlier_commit_failed', 'refused'],
  ['steward_needed', 'refused'],
  ['not_staged', 'refused'],
  ['project_locked', 'refused'],
  ['withdrawn', 'refused'],
  ['incomplete_body', 'unreachable'],
]);

interface Details {
  status?: number;
  request_id?: string;
  errors?: InputFault[];
}

/** Why a command stopped, in words for its user. */
export class Failure extends Error {
  constructor(
    readonly exit: Exit,
    readonly code: string,
    message: string,
    readonly details: Details = {},
  ) {
    super(message);
  }
}

export function misuse(message: string): Failure {
  return new Failure('usage', 'usage', message);
}

/** The one place where anything thrown gets its words and its exit code. */
export function failureOf(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof Unreachable) return new Failure('unreachable', 'unreachable', error.message);
  if (error instanceof ApiError) {
    const { status, code, detail, request_id, errors } = error.problem;
    return new Failure(exitOfReply(status, code), code, detail, { status, request_id, errors });
  }
  if (error instanceof Refusal) {
    const exit = ABOUT_THE_REQUEST.test(error.code) ? 'usage' : 'data';
    return new Failure(exit, error.code, error.message, { errors: error.faults });
  }
  const { path, errno = 0, message } = Object(error) as NodeJS.ErrnoException;
  const [, reason] = getSystemErrorMap().get(errno) ?? [];
  if (path && reason) return new Failure('usage', 'unusable_path', `${path}: ${reason}.`);
  return new Failure('fault', 'fault', `The command failed: ${reason ?? message ?? String(error)}`);
}

/** For an upload or a commit that was accepted, and failed later. */
export function exitOfFailure(code: string): Exit {
  return EXIT_OF_FAILURE.get(code) ?? 'data';
}

function exitOfReply(status: number, code: string): Exit {
  if ([429, 502, 503, 504].includes(status)) return 'unreachable';
  if (status >= 500) return 'fault';
  if (code === 'invalid_records') return 'data';
  if (![400, 413, 422].includes(status)) return 'refused';
  return ABOUT_THE_REQUEST.test(code) ? 'usage' : 'data';
}
