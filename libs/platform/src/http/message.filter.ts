import { Catch, Logger } from '@nestjs/common';
import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal, TooMany } from '#contracts';
import { describeError, framesOf } from '../logging.js';
import { sendGdcRefusal } from './gdc-door.js';
import { STATUS_OF } from './problem.js';

const logger = new Logger('Gdc');

/** The GDC's query API says only `{message}`, and answers a bad token with 403. */
@Catch()
export class MessageFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (reply.raw.destroyed) return;
    if (!(error instanceof Refusal)) {
      logger.error(`Request ${request.id} failed: ${describeError(error)}`, framesOf(error));
      return sendGdcRefusal(500, { detail: 'internal server error' }, request, reply);
    }
    if (error.kind === 'unavailable') reply.header('retry-after', 5);
    if (error instanceof TooMany) reply.header('retry-after', error.retryAfterSeconds);
    const status = error.kind === 'unauthenticated' ? 403 : STATUS_OF[error.kind];
    sendGdcRefusal(status, { detail: error.message, errors: error.faults }, request, reply);
  }
}
