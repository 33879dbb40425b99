import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsArray, IsString } from 'class-validator';
import { DOCUMENT_FORMATS } from '#contracts';
import type { DocumentFormat } from '#contracts';
import { ChoiceField, FlagField, TextField } from '#platform';

export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean);
}

/** Comma-separated, repeated or both. Only the size of the request limits its length. */
function ListField(description: string): PropertyDecorator {
  const split = (item: unknown): unknown => (typeof item === 'string' ? splitList(item) : [item]);
  return applyDecorators(
    ApiPropertyOptional({ type: [String], description }),
    Transform(({ value }: { value: unknown }) => [value].flat().flatMap(split)),
    IsArray(),
    IsString({ each: true }),
  );
}

export class ExportRequest {
  @ListField('The records to export. Give this or `node_label`.')
  ids: string[] = [];

  @TextField({ optional: true, description: 'A type, to export all of its records.' })
  node_label?: string;

  @ChoiceField(DOCUMENT_FORMATS, { optional: true })
  format: DocumentFormat = 'tsv';

  @Transform(({ value }: { value: unknown }) => value === 'with_children' || value)
  @FlagField({ optional: true, description: 'Also export every record below those in `ids`.' })
  with_children: boolean = false;

  @ListField('Keep only the children whose type is of these categories.')
  category: string[] = [];

  @FlagField({ optional: true, description: 'Name records by their unique keys alone.' })
  without_id: boolean = false;
}
