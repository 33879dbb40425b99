import { SetMetadata, applyDecorators } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBearerAuth, ApiExcludeEndpoint, ApiExtension, ApiParam } from '@nestjs/swagger';
import type { Role } from '#contracts';

// Every route states one of these. The guard refuses a route that states none.

export type AccessPolicy =
  | { who: 'anyone' | 'maybe_client' | 'service' | 'client' | 'admin' }
  | { who: 'member'; role: Role; parameters: string[] };

export const ACCESS_POLICY = Symbol('access policy');

function withToken(policy: AccessPolicy, needs: string): MethodDecorator {
  return applyDecorators(
    SetMetadata(ACCESS_POLICY, policy),
    ApiBearerAuth(),
    ApiExtension('x-requires', needs),
  );
}

export function Public(): MethodDecorator {
  return SetMetadata(ACCESS_POLICY, { who: 'anyone' });
}

/** For other services, which show the service secret. The gateway never routes these. */
export function Internal(): MethodDecorator {
  return applyDecorators(SetMetadata(ACCESS_POLICY, { who: 'service' }), ApiExcludeEndpoint());
}

/** Any valid token. The handler limits what it returns to the caller's own. */
export function AnyClient(): MethodDecorator {
  return withToken({ who: 'client' }, 'token');
}

/** A token may be left out, and one that is given must be valid. */
export function MaybeClient(): MethodDecorator {
  return withToken({ who: 'maybe_client' }, 'nothing');
}

export function AdminOnly(): MethodDecorator {
  return withToken({ who: 'admin' }, 'admin');
}

/** The reply holds record values, so each call goes into the audit log. */
export const ShowsRecords = Reflector.createDecorator<void, true>({ transform: () => true });

/** A role on the project that the path parameter names. */
export function ProjectRole(role: Role, parameter = 'project'): MethodDecorator {
  return applyDecorators(
    withToken({ who: 'member', role, parameters: [parameter] }, role),
    ApiParam({
      name: parameter,
      type: String,
      description: 'The `project_id`, or the integer `id`.',
    }),
  );
}

/** A role on the project that the path names as `:program/:code`. */
export function ProgramProjectRole(role: Role): MethodDecorator {
  const parameters = ['program', 'code'];
  return applyDecorators(
    withToken({ who: 'member', role, parameters }, role),
    ...parameters.map((name) => ApiParam({ name, type: String })),
  );
}
