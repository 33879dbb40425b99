import { ChoiceField, NumberField, TextField } from '#platform';
import { RECORD_FORMATS, TEMPLATE_FORMATS } from '#sheets';

const EXPORT_FORMATS = [...RECORD_FORMATS, 'loader'] as const;

class TypesQuery {
  @TextField({
    optional: true,
    max: 8000,
    description:
      'A type, or several with commas between them. Several as csv or tsv come in a zip.',
  })
  type?: string;
}

export class TableTemplateQuery extends TypesQuery {
  @ChoiceField(TEMPLATE_FORMATS, { optional: true, description: 'xlsx, unless given.' })
  format: (typeof TEMPLATE_FORMATS)[number] = 'xlsx';
}

export class ExportQuery extends TypesQuery {
  @ChoiceField(EXPORT_FORMATS, {
    optional: true,
    description: 'csv, unless given. `loader` is a whole dataset as a file set.',
  })
  format: (typeof EXPORT_FORMATS)[number] = 'csv';

  @NumberField({
    optional: true,
    min: 0,
    description: 'Export the project as this commit left it.',
  })
  as_of?: number;
}

export function typesOf({ type = '' }: TypesQuery): string[] {
  return type
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);
}
