import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { DIALECTS } from '#contracts';
import type { Dialect, DictionaryReference, InputFault } from '#contracts';
import { IMPORT_MODES } from '#dictionary';
import type { ImportMode } from '#dictionary';
import { ChoiceField, TextField } from '#platform';

export class DictionaryView implements DictionaryReference {
  @ApiProperty() name!: string;
  @ApiProperty() version!: string;
  @ApiProperty({ description: "SHA-256 of the content and, for a dataset's, its name." })
  hash!: string;
}

export function dictionaryView({ name, version, hash }: DictionaryReference): DictionaryView {
  return { name, version, hash };
}

export class RegisterDictionary {
  @ApiProperty() name!: string;
  @ApiProperty({ example: '1.0.0' }) version!: string;
  @ApiProperty({
    type: Object,
    description:
      'Each file as text or as an object: a folder in the GDC or Gen3 format, or one `dictionary.json`.',
  })
  files!: Record<string, unknown>;
  @ApiPropertyOptional({ enum: DIALECTS, description: 'Detected where it is left out.' })
  dialect?: Dialect;
}

/** For a body that is an archive or a single JSON file, and so cannot say these itself. */
export class RegisterQuery {
  @TextField({ optional: true }) name?: string;
  @TextField({ optional: true }) version?: string;
  @ChoiceField(DIALECTS, { optional: true }) dialect?: Dialect;
}

export class Registration extends DictionaryView {
  @ApiProperty({ description: 'Projects that now use this version.' }) projects_moved!: number;
  @ApiProperty({
    description: 'Projects that keep their version, because this one does more than add to it.',
  })
  projects_kept!: number;
}

class DictionaryWarning implements InputFault {
  @ApiProperty({ description: 'The file, and the place in it.' }) at!: string;
  @ApiProperty() message!: string;
}

export class RegisterResult extends Registration {
  @ApiPropertyOptional({ enum: DIALECTS }) dialect?: Dialect;
  @ApiProperty({ type: [DictionaryWarning], description: 'What the files say to no effect.' })
  warnings!: DictionaryWarning[];
}

export class ImportQuery {
  @ChoiceField(IMPORT_MODES, {
    optional: true,
    description: '`replace` removes the codes that the file lacks.',
  })
  mode: ImportMode = 'merge';
}

export class ImportResult extends Registration {
  @ApiProperty() added!: number;
  @ApiProperty() changed!: number;
  @ApiProperty() removed!: number;
  @ApiProperty({ type: [String] }) ignored_columns!: string[];
  @ApiPropertyOptional({
    type: [String],
    description: 'What was assumed of the file, if anything.',
  })
  warnings?: string[];
}

export class CodeView {
  @ApiProperty() id!: number;
  @ApiProperty() value!: string;
  @ApiPropertyOptional() label?: string;
  @ApiPropertyOptional() sort_order?: number;
  @ApiPropertyOptional() placeholder?: boolean;
  @ApiPropertyOptional({ type: [String] }) aliases?: string[];
  @ApiPropertyOptional({ type: [String] }) synonyms?: string[];
  @ApiPropertyOptional({ type: Object }) attributes?: object;
}
