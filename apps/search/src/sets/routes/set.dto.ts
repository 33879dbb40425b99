import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Allow } from 'class-validator';
import type { Scalar } from '#filters';
import { ChoiceField, TextField, TextListField } from '#platform';
import { COMBINATIONS } from '../combine.js';
import type { Combination } from '../combine.js';
import type { Dialect, SavedSet } from '../saved-set.js';

export const DIALECTS = ['native', 'gdc'];
const SCALARS = {
  type: 'array' as const,
  items: { oneOf: [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }] },
};

export function NameField(optional: boolean): PropertyDecorator {
  return TextField({ optional, max: 250, pattern: [/\S/, 'must not be blank'] });
}

export function FilterField(): PropertyDecorator {
  return applyDecorators(
    Allow(),
    ApiPropertyOptional({ type: Object, description: 'As in a search.' }),
  );
}

export function DialectField(): PropertyDecorator {
  const description =
    "Whose names the filter uses: the dictionary's, or those of the GDC's documents.";
  return ChoiceField(DIALECTS, { optional: true, description });
}

/** Genes, variants and files of every type are the GDC's documents, and no type of a dictionary. */
export function usualDialect(type: string): Dialect {
  return ['gene', 'ssm', 'file'].includes(type) ? 'gdc' : 'native';
}

export class MembersInput {
  @Allow()
  @ApiPropertyOptional({ ...SCALARS, description: 'Picks the records that have one of these.' })
  values?: unknown;

  @TextField({ optional: true, description: 'The field that holds the values. By default `id`.' })
  field?: string;

  @FilterField() filter?: unknown;
  @DialectField() dialect?: Dialect;
  @TextListField({ optional: true, description: 'By default, all that you may read.' })
  projects?: string[];
}

export class SetInput extends MembersInput {
  @TextField({ description: '`case`, `file`, `gene`, `ssm`, or any type of record.' })
  type!: string;
  @NameField(true) name?: string;
}

export class CombinationInput {
  @ChoiceField(COMBINATIONS) operation!: Combination;
  @TextListField({
    description: 'Ids of sets or cohorts. A difference is the first without the rest.',
  })
  sets!: string[];
  @NameField(true) name?: string;
}

export class SetSummary {
  @ApiProperty() id!: string;
  @ApiProperty({ type: String, nullable: true }) name!: string | null;
  @ApiProperty() type!: string;
  @ApiProperty({ enum: DIALECTS }) dialect!: Dialect;
  @ApiProperty({ format: 'date-time' }) created_at!: string;
  @ApiProperty({ format: 'date-time' }) updated_at!: string;
}

export class SetReply extends SetSummary {
  @ApiProperty({ type: Number, nullable: true, description: 'The members that you may read now.' })
  size!: number | null;
  @ApiPropertyOptional({ ...SCALARS, description: 'The `values` that picked no record.' })
  unmatched?: Scalar[];
}

export class Member {
  @ApiProperty() id!: string;
}

export function summaryOf({ id, name, type, dialect, createdAt, updatedAt }: SavedSet): SetSummary {
  return { id, name: name ?? null, type, dialect, created_at: createdAt, updated_at: updatedAt };
}
