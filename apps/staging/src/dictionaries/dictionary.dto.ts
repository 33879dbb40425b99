import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { DictionaryReference } from '#contracts';
import { IMPORT_MODES } from '#dictionary';
import type { ImportMode } from '#dictionary';
import { ChoiceField } from '#platform';

export class DictionaryView implements DictionaryReference {
  @ApiProperty() name!: string;
  @ApiProperty() version!: string;
  @ApiProperty({ description: 'SHA-256 of the content.' }) hash!: string;
}

export function dictionaryView({ name, version, hash }: DictionaryReference): DictionaryView {
  return { name, version, hash };
}

export class RegisterDictionary {
  @ApiProperty() name!: string;
  @ApiProperty({ example: '1.0.0' }) version!: string;
  @ApiProperty({ type: Object, description: '`{"dictionary.json": text or object}`.' })
  files!: Record<string, unknown>;
}

export class Registration extends DictionaryView {
  @ApiProperty({ description: 'Projects that now use this version.' }) projects_moved!: number;
  @ApiProperty({
    description: 'Projects that keep their version, because this one does more than add to it.',
  })
  projects_kept!: number;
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
