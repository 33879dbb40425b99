import { ApiProperty } from '@nestjs/swagger';
import type { Properties } from '#contracts';
import { NumberField, PageQuery, TextField } from '#platform';

const AS_OF = { optional: true, min: 0, description: 'Read the project as this commit left it.' };

export class RecordQuery {
  @NumberField(AS_OF) as_of?: number;
}

export class RecordsQuery extends PageQuery {
  @TextField({ optional: true }) type?: string;
  @NumberField(AS_OF) as_of?: number;
}

export class RecordView {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() type!: string;
  @ApiProperty({ type: Object }) properties!: Properties;
  @ApiProperty({ description: 'The commit that wrote this version.' }) commit!: number;
}
