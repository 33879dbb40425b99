import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { ArrayMaxSize, IsArray, Max, Min, ValidateBy, ValidateIf } from 'class-validator';
import { ChoiceField, NestedListField, NumberField, TextField } from '#platform';
import type { FacetQuery, Sort } from '../../engine/query.js';

const optional = true;
const PERIODS: unknown[] = ['year', 'month', 'day'];
const whenGiven = ValidateIf((_, value) => value !== undefined);

function NumberOrTextField(
  description: string,
  validate: (value: unknown) => boolean,
): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ oneOf: [{ type: 'number' }, { type: 'string' }], description }),
    whenGiven,
    ValidateBy({
      name: 'numberOrText',
      validator: { validate, defaultMessage: () => `$property must be ${description}` },
    }),
  );
}

function BoundField(): PropertyDecorator {
  return NumberOrTextField('a number or a date', (value) =>
    ['number', 'string'].includes(typeof value),
  );
}

export class SortRequest implements Sort {
  @TextField() field!: string;
  @ChoiceField(['asc', 'desc'], { optional }) order: Sort['order'] = 'asc';

  @ChoiceField(['min', 'max', 'avg', 'sum'], { optional, description: 'Of several values.' })
  mode?: Sort['mode'];

  @ChoiceField(['first', 'last'], { optional }) missing?: Sort['missing'];
}

class RangeRequest {
  @BoundField() from?: number | string;
  @BoundField() to?: number | string;
}

export class FacetRequest implements FacetQuery {
  @TextField() field!: string;

  @TextField({ optional, description: 'Its key in the reply. Otherwise that is `field`.' })
  name?: string;

  @ChoiceField(['terms', 'stats', 'histogram', 'ranges'], { optional })
  kind?: FacetQuery['kind'];

  @NumberField({ optional, max: 10_000, description: 'The most buckets of `terms`.' })
  size: number = 100;

  @NumberOrTextField('a number above 0, or year, month or day', (value) =>
    typeof value === 'number' ? value > 0 : PERIODS.includes(value),
  )
  interval?: FacetQuery['interval'];

  @NestedListField(RangeRequest, { optional, description: '`from` is inside and `to` is not.' })
  @ArrayMaxSize(100)
  ranges?: RangeRequest[];

  @ApiPropertyOptional({ type: [Number] })
  @whenGiven
  @Max(100, { each: true })
  @Min(0, { each: true })
  @ArrayMaxSize(100)
  @IsArray()
  percentiles?: number[];
}
