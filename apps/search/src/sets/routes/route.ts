import { HttpCode, applyDecorators } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import { ApiBody, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { AnyClient, ApiPage, ReadsOwnBody } from '#platform';

interface Exchange {
  /** It may be large, so the handler reads it. */
  body?: Type;
  /** Without a reply or a page, the status is 204. */
  reply?: Type;
  page?: Type;
  creates?: true;
}

/** A route for any client, since what it may see is decided set by set. */
export function Route(
  summary: string,
  { body, reply, page, creates }: Exchange = {},
): MethodDecorator {
  const status = creates ? 201 : (reply ?? page) ? 200 : 204;
  return applyDecorators(
    page ? ApiPage(page) : ApiResponse({ status, type: reply }),
    ...(body ? [ReadsOwnBody(), ApiBody({ type: body })] : []),
    ApiOperation({ summary }),
    AnyClient(),
    HttpCode(status),
  );
}
