import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { Allow, IsArray, IsOptional, IsString } from 'class-validator';
import {
  FlagField,
  ChoiceField,
  NestedListField,
  NumberField,
  ProjectField,
  TextField,
  TextListField,
} from '#platform';
import { EXPORT_FORMATS } from './export-file.js';
import type { ExportFormat } from './export-file.js';
import { FacetRequest, SortRequest } from './ordering.dto.js';

const optional = true;

function FilterField(): PropertyDecorator {
  const description = 'Such as `{"op": "in", "content": {"field": "sex", "value": ["Female"]}}`.';
  return applyDecorators(
    ApiPropertyOptional({ type: 'object', additionalProperties: true, description }),
    Allow(),
  );
}

export class ProjectsQuery {
  @ProjectField({ optional })
  project?: string;

  @TextListField({ optional, separator: ',', description: 'Otherwise all that you may read.' })
  projects?: string[];

  @FlagField({ optional, description: 'Search only what is released, as the public does.' })
  released?: boolean;

  @NumberField({ optional, min: 0, description: 'Answer once this commit of `project` is in.' })
  commit?: number;

  @NumberField({ optional, min: 0, max: 60, description: 'Seconds to wait for `commit`.' })
  wait: number = 30;
}

class SelectionQuery extends ProjectsQuery {
  @TextField({ optional, description: 'The record type. Otherwise the main entity.' })
  type?: string;

  @TextField({ optional, min: 0, description: "Words that must all occur in a record's text." })
  q?: string;

  @ApiPropertyOptional({
    type: [String],
    description: 'Each `name`, `type.name`, `*` or `type.*`.',
  })
  @IsOptional()
  @IsString({ each: true })
  @IsArray()
  fields?: string[];
}

export class SearchQuery extends SelectionQuery {
  @NumberField({ optional, min: 0, max: 1000, description: 'Items per page. 0 only counts.' })
  limit: number = 100;

  @TextField({ optional, max: 4000, description: 'The `next` of the page before.' })
  cursor?: string;
}

export class SearchRequest extends SearchQuery {
  @FilterField() filter?: unknown;
  @NestedListField(SortRequest, { optional }) sort?: SortRequest[];
  @NestedListField(FacetRequest, { optional }) facets?: FacetRequest[];
}

export class SearchExportQuery extends SelectionQuery {
  @ChoiceField(EXPORT_FORMATS, { optional, description: 'tsv, unless given.' })
  format: ExportFormat = 'tsv';
}

export class SearchExportRequest extends SearchExportQuery {
  @FilterField() filter?: unknown;
  @NestedListField(SortRequest, { optional }) sort?: SortRequest[];
}

export class QuickQuery extends ProjectsQuery {
  @TextField({ description: 'An id or a key, or a part of one.' })
  q!: string;

  @TextField({ optional, description: 'Only records of this type.' })
  type?: string;

  @NumberField({ optional, max: 100 })
  limit: number = 10;
}

export class FieldsQuery extends ProjectsQuery {
  @TextField({ optional, description: 'Only fields of this record type.' })
  type?: string;

  @TextField({ optional, max: 2000, description: 'Only in or below it: `Baseline > Body`.' })
  folder?: string;

  @TextField({ optional, min: 0, description: 'Words that must all occur in what is said of it.' })
  q?: string;

  @TextField({ optional, description: 'Only this field, with all of its codes.' })
  field?: string;

  @NumberField({ optional, max: 1000, description: 'Items per page.' })
  limit: number = 100;

  @TextField({ optional, description: 'The `next` of the page before.' })
  cursor?: string;
}
