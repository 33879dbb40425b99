import { DOCUMENT_FORMATS } from '#contracts';
import type { DocumentFormat } from '#contracts';
import { ChoiceField, TextListField } from '#platform';

export class TemplateQuery {
  @ChoiceField(DOCUMENT_FORMATS, { optional: true })
  format: DocumentFormat = 'tsv';
}

export class TemplatesQuery extends TemplateQuery {
  @TextListField({ optional: true, separator: ',', description: 'Only types of these categories.' })
  categories: string[] = [];

  @TextListField({ optional: true, separator: ',', description: 'Types to leave out.' })
  exclude: string[] = [];
}
