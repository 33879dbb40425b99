import { createParamDecorator } from '@nestjs/common';
import type { Type } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { FlagField, NumberField, TextField, parseInput } from '#platform';

// The original takes parameter names in any letter case and skips those it does not know.
const MIXED_CASE_NAMES = new Map(
  ['allowEmpty', 'dryRun'].map((name) => [name.toLowerCase(), name]),
);

export const DirectoryQuery = createParamDecorator((type: Type<object>, context) => {
  const query = context.switchToHttp().getRequest<FastifyRequest>().query as Record<
    string,
    unknown
  >;
  const given = Object.entries(query)
    .filter(([, value]) => value !== '')
    .map(([name, value]) => [
      MIXED_CASE_NAMES.get(name.toLowerCase()) ?? name.toLowerCase(),
      value,
    ]);
  return parseInput(type, Object.fromEntries(given), 'ignore');
});

export class DirectorySubmitQuery {
  @FlagField({ optional: true, description: 'Check the records and stage nothing.' })
  dryRun: boolean = false;
}

export class DirectoryCommitQuery {
  @TextField({ optional: true, description: '`update` or `replace`. Required.' }) type?: string;
  @FlagField({
    optional: true,
    description: 'Let a replace with no staged record delete all live data.',
  })
  allowEmpty: boolean = false;
}

export class OffsetQuery {
  @NumberField({ optional: true, min: 0 }) offset: number = 0;
  @NumberField({ optional: true, min: 0 }) limit: number = 10;
}

export class BiobankStatusQuery extends OffsetQuery {
  @TextField({ optional: true, description: 'Only submissions made after this ISO 8601 time.' })
  since?: string;
  @NumberField({
    optional: true,
    min: 0,
    description: 'Only submissions of the n latest commits, and later ones.',
  })
  n: number = 0;
}
