import { HttpCode, applyDecorators, createParamDecorator } from '@nestjs/common';
import { ApiBody, ApiOkResponse, ApiOperation, ApiProduces, ApiQuery } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Refusal } from '#contracts';
import { MaybeClient, ReadsOwnBody, ShowsRecords } from '#platform';
import type { AuthorisedRequest } from '#platform';
import { EXPORT_MEDIA_TYPES } from './export-file.js';
import type { Caller } from './search.service.js';

export const CurrentCaller = createParamDecorator((_, context): Caller => {
  const http = context.switchToHttp();
  const { raw } = http.getResponse<FastifyReply>();
  const left = new AbortController();
  const leave = (): void =>
    left.abort(new Refusal('invalid', 'cancelled', 'The caller left before the end.'));
  if (raw.destroyed) leave();
  raw.once('close', () => raw.writableFinished || leave());
  return { actor: http.getRequest<AuthorisedRequest>().actor, signal: left.signal };
});

export function Reads(summary: string): MethodDecorator {
  return applyDecorators(MaybeClient(), ShowsRecords(), HttpCode(200), ApiOperation({ summary }));
}

export function InBody(type: new () => object): MethodDecorator {
  return applyDecorators(ReadsOwnBody(), ApiBody({ type }));
}

export function InQuery(type: new () => object, ...more: string[]): MethodDecorator {
  const description = 'What the body of a POST would hold, as JSON or in its short form.';
  const texts = more.map((name) => ApiQuery({ name, type: String, required: false, description }));
  return applyDecorators(ApiQuery({ type }), ...texts);
}

export function ApiFile(): MethodDecorator {
  return applyDecorators(
    ApiProduces(...Object.values(EXPORT_MEDIA_TYPES)),
    ApiOkResponse({ description: 'The file.', schema: { type: 'string', format: 'binary' } }),
  );
}
