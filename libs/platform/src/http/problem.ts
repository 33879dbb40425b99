import { STATUS_CODES } from 'node:http';
import { Catch, HttpException, Logger } from '@nestjs/common';
import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal, TooMany } from '#contracts';
import type { RefusalKind } from '#contracts';
import { describeError, framesOf } from '../logging.js';
import { isGdcRequest, sendGdcRefusal } from './gdc-door.js';

const MOST_FAULTS_LISTED = 1000;

/** The GA4GH Data Repository Service, whose refusals have a form of their own. */
export const DRS_PATH = '/ga4gh/drs/v1';

export const STATUS_OF: Record<RefusalKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unprocessable: 422,
  too_many: 429,
  unavailable: 503,
};

class ProblemFault {
  @ApiProperty() at!: string;
  @ApiProperty() message!: string;
}

/** RFC 9457. */
export class Problem {
  @ApiProperty() type!: string;
  @ApiProperty() title!: string;
  @ApiProperty() status!: number;
  @ApiProperty({ description: 'Stable, for programs to test.' }) code!: string;
  @ApiProperty() detail!: string;
  @ApiProperty() request_id!: string;
  @ApiPropertyOptional({ type: [ProblemFault] }) errors?: ProblemFault[];
}

const logger = new Logger('Http');

function classify(error: unknown): Pick<Problem, 'status' | 'code' | 'detail' | 'errors'> {
  if (error instanceof Refusal) {
    const errors = error.faults.length > 0 ? error.faults.slice(0, MOST_FAULTS_LISTED) : undefined;
    return { status: STATUS_OF[error.kind], code: error.code, detail: error.message, errors };
  }
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { statusCode?: number }).statusCode;
  if (status && status < 500) {
    return {
      status,
      code: status === 404 ? 'not_found' : 'invalid_request',
      detail: (error as Error).message,
    };
  }
  return {
    status: 500,
    code: 'internal_error',
    detail: 'The request failed on our side. Quote its id.',
  };
}

/** The one place where a failure becomes a reply. */
export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, ...details } = classify(error);
  const callerLeft = reply.raw.destroyed && (error as Error | null)?.name === 'AbortError';
  if (status === 500 && !callerLeft)
    logger.error(`Request ${request.id} failed: ${describeError(error)}`, framesOf(error));
  if (status === 401 && !reply.hasHeader('www-authenticate')) {
    reply.header(
      'www-authenticate',
      request.headers.authorization ? 'Bearer error="invalid_token"' : 'Bearer',
    );
  }
  if (status === 503) reply.header('retry-after', 5);
  if (error instanceof TooMany) reply.header('retry-after', error.retryAfterSeconds);
  if (isGdcRequest(request)) return sendGdcRefusal(status, details, request, reply);
  if (request.url.toLowerCase().startsWith(DRS_PATH)) {
    const body = JSON.stringify({ msg: details.detail, status_code: status });
    return void reply.status(status).type('application/json').send(body);
  }
  const title = STATUS_CODES[status] ?? 'Error';
  const problem: Problem = {
    type: 'about:blank',
    title,
    status,
    ...details,
    request_id: request.id,
  };
  void reply.status(status).type('application/problem+json').send(JSON.stringify(problem));
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const http = host.switchToHttp();
    sendProblem(error, http.getRequest(), http.getResponse());
  }
}
