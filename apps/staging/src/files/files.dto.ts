import { ApiProperty } from '@nestjs/swagger';
import { ChoiceField, NumberField, PageQuery, TextField, TextListField } from '#platform';
import { MOST_PARTS } from './multipart-xml.js';

// prettier-ignore
const FILE_STATES = [
  'registered', 'uploading', 'uploaded', 'validating', 'validated', 'submitted', 'processing',
  'processed', 'released', 'error', 'deleted',
];

export class UploadQuery {
  @TextField({ optional: true, description: 'A multipart upload.' })
  uploadId?: string;
}

export class PutQuery extends UploadQuery {
  @NumberField({ optional: true, max: MOST_PARTS, description: 'Goes with `uploadId`.' })
  partNumber?: number;
}

export class PostQuery extends UploadQuery {
  @TextField({ optional: true, min: 0, description: 'Present, to start a multipart upload.' })
  uploads?: string;
}

export class FilesQuery extends PageQuery {
  @ChoiceField(FILE_STATES, { optional: true, description: 'Only files in this `file_state`.' })
  state?: string;

  @TextListField({ optional: true, separator: ',', description: 'Only the files with these ids.' })
  id?: string[];
}

export class DataFile {
  @ApiProperty() id!: string;
  @ApiProperty() type!: string;
  @ApiProperty({ type: String, nullable: true }) submitter_id!: string | null;
  @ApiProperty({ type: String, nullable: true }) file_name!: string | null;
  @ApiProperty({ type: Number, nullable: true }) file_size!: number | null;
  @ApiProperty({ type: String, nullable: true }) md5sum!: string | null;
  @ApiProperty({ enum: FILE_STATES }) file_state!: string;
  @ApiProperty({ type: String, nullable: true }) error_type!: string | null;
  @ApiProperty({
    type: String,
    nullable: true,
    description: 'A multipart upload that can be resumed.',
  })
  upload_id!: string | null;
}
