import 'reflect-metadata';
import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  IsString,
  Length,
  Matches,
  Max,
  Min,
  NotContains,
  ValidateIf,
  ValidateNested,
} from 'class-validator';

// Each decorator checks a field of a request or of the settings, and describes it in OpenAPI.

export const MAX_INT32 = 2 ** 31 - 1;

interface FieldOptions {
  /** May be left out. Null is still refused. */
  optional?: boolean;
  description?: string;
  example?: unknown;
}

function field(
  { optional, description, example }: FieldOptions,
  schema: object,
  ...checks: PropertyDecorator[]
): PropertyDecorator {
  const described = ApiProperty({
    required: !optional,
    description,
    example,
    ...schema,
  });
  const whenGiven = ValidateIf((_, value) => !optional || value !== undefined);
  return applyDecorators(described, whenGiven, ...checks);
}

/** Query strings and the environment hold only text. */
function fromText(convert: (text: string) => unknown): PropertyDecorator {
  return Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' ? convert(value) : value,
  );
}

export function TextField(
  options: FieldOptions & { min?: number; max?: number; pattern?: [RegExp, string] } = {},
): PropertyDecorator {
  const { min = 1, max = 500, pattern } = options;
  return field(
    options,
    { type: String, minLength: min, maxLength: max, pattern: pattern?.[0].source },
    IsString(),
    Length(min, max),
    NotContains('\0', { message: '$property must not hold a zero character' }),
    ...(pattern ? [Matches(pattern[0], { message: `$property ${pattern[1]}` })] : []),
  );
}

/** A project as a route names it. In JSON its integer id may be a number. */
export function ProjectField(options: FieldOptions = {}): PropertyDecorator {
  const description = 'The `project_id`, or the integer `id`.';
  return applyDecorators(
    Transform(({ value }: { value: unknown }) =>
      typeof value === 'number' ? String(value) : value,
    ),
    TextField({ description, example: 'NORTH-BANK', ...options }),
  );
}

export function NumberField(
  options: FieldOptions & { min?: number; max?: number; fractional?: boolean } = {},
): PropertyDecorator {
  const { min = 1, max = MAX_INT32, fractional } = options;
  return field(
    options,
    { type: fractional ? 'number' : 'integer', minimum: min, maximum: max },
    fromText((text) => (text.trim() ? Number(text) : text)),
    fractional ? IsNumber({}, { message: '$property must be a number' }) : IsInt(),
    Min(min),
    Max(max),
  );
}

export function FlagField(options: FieldOptions = {}): PropertyDecorator {
  const read = (text: string): unknown => (/^(true|false)$/i.test(text) ? /^t/i.test(text) : text);
  return field(options, { type: Boolean }, fromText(read), IsBoolean());
}

const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

export function TimeField(options: FieldOptions = {}): PropertyDecorator {
  // A query string reads an unescaped plus sign as a space.
  const read = (text: string): unknown => {
    const time = text.replace(/ (?=\d\d:\d\d$)/, '+');
    const day = time.slice(0, 10);
    return ISO_TIME.test(time) && new Date(day).toJSON()?.startsWith(day) ? new Date(time) : text;
  };
  const message = '$property must be a date, or a time with its zone, such as 2026-01-31T08:00Z';
  return field(options, { type: String, format: 'date-time' }, fromText(read), IsDate({ message }));
}

export function ChoiceField(
  choices: readonly string[],
  options: FieldOptions = {},
): PropertyDecorator {
  return field(
    options,
    { type: String, enum: choices },
    fromText((text) => text.toLowerCase()),
    IsIn(choices),
  );
}

/** A repeated query parameter, or with `separator` one text that holds several values. */
export function TextListField(
  options: FieldOptions & { separator?: string } = {},
): PropertyDecorator {
  const { separator } = options;
  const split = (text: string): string[] => (separator ? text.split(separator) : [text]);
  return field(
    options,
    { type: [String] },
    fromText((text) =>
      split(text)
        .map((part) => part.trim())
        .filter(Boolean),
    ),
    IsArray(),
    ArrayMaxSize(100),
    IsString({ each: true }),
  );
}

export function NestedListField(
  type: new () => object,
  options: FieldOptions = {},
): PropertyDecorator {
  return field(
    options,
    { type: [type] },
    Type(() => type),
    IsArray(),
    IsObject({ each: true }),
    ValidateNested({ each: true }),
  );
}
