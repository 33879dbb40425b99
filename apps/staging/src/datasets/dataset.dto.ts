import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { RELATIONSHIPS } from '#dictionary';
import type { ValueLink } from '#dictionary';
import { DictionaryView } from '../dictionaries/dictionary.dto.js';

export class EntityLinkView {
  @ApiProperty() field!: string;
  @ApiProperty() referenced_entity!: string;
  @ApiProperty() referenced_field!: string;
  @ApiProperty({ enum: RELATIONSHIPS }) relationship!: ValueLink['relationship'];
}

export class EntityView {
  @ApiProperty() name!: string;
  @ApiPropertyOptional() title?: string;
  @ApiPropertyOptional() label_singular?: string;
  @ApiPropertyOptional() label_plural?: string;
  @ApiPropertyOptional() description?: string;
  @ApiProperty({ type: String, nullable: true, description: 'Null where it has no key field.' })
  key!: string | null;
  @ApiProperty({ type: [EntityLinkView] }) links!: EntityLinkView[];
  @ApiProperty() fields!: number;
  @ApiProperty() records!: number;
}

export class DatasetView {
  @ApiProperty({ description: 'The entity that holds the global key.' }) main_entity!: string;
  @ApiProperty({ description: 'The newest commit, which the counts are of.' }) commit!: number;
  @ApiProperty({ type: DictionaryView }) dictionary!: DictionaryView;
  @ApiProperty({ type: [EntityView] }) entities!: EntityView[];
}

export class CodingView {
  @ApiProperty({ example: 'icd10cm:2024' }) name!: string;
  @ApiProperty() title!: string;
  @ApiProperty({ description: 'The official file to import.' }) file!: string;
  @ApiProperty() codes!: number;
  @ApiProperty({ description: 'The nodes above the codes.' }) categories!: number;
  @ApiProperty({
    type: String,
    format: 'date-time',
    nullable: true,
    description: 'Null until it is imported.',
  })
  imported_at!: Date | null;
}
