import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { DATE_ORDERS, DECIMAL_MARKS, LOAD_MODES } from '#contracts';
import type { DateOrder, DecimalMark, LoadMode, ReadOptions } from '#contracts';
import { ChoiceField, FlagField, NumberField, TextField, TextListField } from '#platform';
import { UPLOAD_STATUSES } from '../../uploads/upload-status.js';
import type { UploadStatus } from '../../uploads/upload-status.js';
import { FailureView } from './changeset.dto.js';
import { SubmissionView, SubmitQuery, submissionView } from './submission.dto.js';

function optional(description: string): { optional: true; description: string } {
  return { optional: true, description };
}

class FileQuery extends SubmitQuery implements ReadOptions {
  @TextField(optional("The file's name. It can name the record type, and findings cite it."))
  name: string = 'upload';

  @TextField(optional('The record type, where no sheet or file is named after it.')) type?: string;
  @TextField(optional('The only sheet of a workbook, or file of an archive, to read.'))
  sheet?: string;
  @TextField(optional('Such as `windows-1250`. Left out, the file shows it.')) encoding?: string;
  @TextField(optional('One character, or `tab`.')) delimiter?: string;
  @NumberField(optional('The row that holds the headings, from 1.')) header_row?: number;
  @ChoiceField(DATE_ORDERS, optional('Settles a date such as 03/04/2021.')) date_order?: DateOrder;
  @ChoiceField(DECIMAL_MARKS, optional('Settles a number such as 1,250.')) decimal?: DecimalMark;

  @NumberField({
    ...optional('The first of the hundred years that a two-digit year can mean.'),
    min: 1000,
    max: 9900,
  })
  years_from?: number;

  @TextListField(optional('Texts that stand for no value.')) missing?: string[];
  @TextListField(optional('`Heading=property`, for a column with another name.')) column?: string[];
  @TextListField(optional('Headings whose columns are left out.')) ignore_column?: string[];
  @TextListField(optional('`property:text=value` reads a text as a value.')) value?: string[];
  @FlagField(optional('Never take text for something that a spreadsheet has altered.'))
  literal?: boolean;
}

export class UploadQuery extends FileQuery {
  @NumberField(
    optional('A submission in the staging area. It is withdrawn once this file is read.'),
  )
  replaces?: number;
}

export class DatasetQuery extends FileQuery {
  @ChoiceField(LOAD_MODES, { optional: true }) mode: LoadMode = 'create';
}

class TableView {
  @ApiProperty() file!: string;
  @ApiPropertyOptional() sheet?: string;
  @ApiPropertyOptional({ description: 'Absent where its rows name their own types.' })
  type?: string;
  @ApiProperty({ description: '0 where the format has none.' }) header_row!: number;
}

export class UploadView {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty() name!: string;
  @ApiProperty({
    enum: UPLOAD_STATUSES,
    description:
      '`done` can have rows with errors: see the submission. Nothing of a `failed` one is kept. A file set is `done` once it is committed.',
  })
  status!: (typeof UPLOAD_STATUSES)[number];
  @ApiProperty({ description: 'How many have arrived.' }) bytes!: number;
  @ApiProperty({ description: 'From 0 to 1.' }) share_read!: number;
  @ApiProperty({ type: FailureView, nullable: true }) failure!: FailureView | null;
  @ApiProperty({ type: [TableView] }) tables!: TableView[];
  @ApiProperty({
    type: SubmissionView,
    nullable: true,
    description: 'Null until all of the file has arrived.',
  })
  submission!: SubmissionView | null;
  @ApiProperty({ format: 'date-time' }) received_at!: string;
}

export function uploadView({ upload, status, failure, submission }: UploadStatus): UploadView {
  return {
    id: upload.id,
    name: upload.name,
    status,
    bytes: upload.bytes,
    share_read: upload.shareRead,
    failure,
    tables: upload.outline.map(({ file, sheet, type, headerRow }) => ({
      file,
      sheet,
      type,
      header_row: headerRow,
    })),
    submission: submission ? submissionView(submission) : null,
    received_at: upload.receivedAt.toISOString(),
  };
}
