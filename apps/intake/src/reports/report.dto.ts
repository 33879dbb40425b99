import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { SEVERITIES } from '#contracts';
import type { Severity } from '#contracts';
import { ChoiceField, WaitQuery } from '#platform';
import type { Cause, CausePlace, CauseValue, Report } from '#sheets';

const REPORT_FORMATS = ['json', 'csv', 'xlsx'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export class ReportQuery extends WaitQuery {
  @ChoiceField(REPORT_FORMATS, {
    optional: true,
    description:
      '`json` has the causes, `csv` a line for each finding, and `xlsx` the uploaded tables with their bad cells marked.',
  })
  format: ReportFormat = 'json';
}

class CauseValueView implements CauseValue {
  @ApiProperty() value!: string;
  @ApiProperty() count!: number;
  @ApiPropertyOptional() suggestion?: string;
}

class CausePlaceView implements CausePlace {
  @ApiPropertyOptional() file?: string;
  @ApiPropertyOptional() sheet?: string;
  @ApiPropertyOptional({ description: 'From 1, as a spreadsheet shows it.' }) row?: number;
  @ApiPropertyOptional({ description: 'In letters.' }) column?: string;
  @ApiPropertyOptional({ description: 'Where there is no file: the index of the operation.' })
  position?: number;
  @ApiProperty() message!: string;
}

class CauseView implements Cause {
  @ApiProperty({ description: 'Its rank in the report, from 1.' }) number!: number;
  @ApiProperty({ enum: SEVERITIES }) severity!: Severity;
  @ApiProperty() code!: string;
  @ApiPropertyOptional() type?: string;
  @ApiPropertyOptional() field?: string;
  @ApiProperty() count!: number;
  @ApiProperty({ description: 'That of its commonest value, or else of its first finding.' })
  message!: string;
  @ApiProperty({ type: [CauseValueView], description: 'The commonest first.' })
  values!: CauseValueView[];
  @ApiProperty({ description: 'If false, there were so many values that their counts may be low.' })
  values_exact!: boolean;
  @ApiProperty({ type: [CausePlaceView], description: 'The first few.' })
  places!: CausePlaceView[];
}

export class ReportView implements Report {
  @ApiProperty() errors!: number;
  @ApiProperty() warnings!: number;
  @ApiProperty({ type: [CauseView], description: 'Errors first, and then by count.' })
  causes!: CauseView[];
}
