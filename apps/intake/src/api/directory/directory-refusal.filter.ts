import { Catch } from '@nestjs/common';
import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#contracts';
import { sendProblem, textOrQuoted } from '#platform';
import { UnprocessedSubmissions } from '../../changesets/changesets.service.js';
import { unfinishedView } from './status.dto.js';

const ABOUT_THE_JSON = ['malformed_json', 'json_too_deep', 'invalid_encoding'];
const MOST_PATHS = 1000;

/** The Directory answers 400 in three shapes of its own. Other statuses keep the native one. */
@Catch(Refusal)
export class DirectoryRefusalFilter implements ExceptionFilter {
  catch(refusal: Refusal, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    if (refusal.kind !== 'invalid' && refusal.kind !== 'conflict')
      return sendProblem(refusal, request, reply);

    reply.status(400);
    const faults = ABOUT_THE_JSON.includes(refusal.code)
      ? [{ at: '$', message: refusal.message }]
      : refusal.faults;
    if (refusal instanceof UnprocessedSubmissions) {
      void reply.send(refusal.submissions.map(unfinishedView));
    } else if (faults.length === 0) {
      void reply.send(textOrQuoted(refusal.message, request, reply));
    } else {
      const errors: Record<string, string[]> = {};
      for (const { at, message } of faults.slice(0, MOST_PATHS)) (errors[at] ??= []).push(message);
      const title = 'One or more validation errors occurred.';
      void reply
        .type('application/problem+json')
        .send({ type: 'about:blank', title, status: 400, errors, traceId: request.id });
    }
  }
}
