import { ApiProperty } from '@nestjs/swagger';
import { TextField } from '#platform';

export class GeneImportQuery {
  @TextField({ optional: true, description: 'Of a text file. Detected unless given.' })
  encoding?: string;
  @TextField({ optional: true, description: 'One character, or tab. Detected unless given.' })
  delimiter?: string;
}

export class GeneImportResult {
  @ApiProperty() genes!: number;
  @ApiProperty({ type: [String] }) ignored_columns!: string[];
  @ApiProperty({ type: [String], description: 'What was assumed about the file.' })
  warnings!: string[];
}
