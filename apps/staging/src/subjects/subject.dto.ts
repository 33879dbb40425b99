import { ApiProperty } from '@nestjs/swagger';
import { TextField } from '#platform';

export class SubjectFileQuery {
  @TextField({ optional: true, description: "The heading of a table's column of ids." })
  column?: string;

  @TextField({ optional: true, description: 'Of a text file, such as windows-1250.' })
  encoding?: string;
}

export class SubjectView {
  @ApiProperty() submitter_id!: string;
}

export class SubjectPage {
  @ApiProperty({ description: 'Whether the project has a list.' }) enforced!: boolean;
  @ApiProperty() total!: number;
  @ApiProperty({ type: [SubjectView] }) items!: SubjectView[];
  @ApiProperty({ type: String, nullable: true }) next!: string | null;
}

export class UnregisteredCase {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ type: String, nullable: true }) submitter_id!: string | null;
}

export class SubjectsChange {
  @ApiProperty({ description: 'Whether the project now has a list.' }) enforced!: boolean;
  @ApiProperty() total!: number;
  @ApiProperty() added!: number;
  @ApiProperty() removed!: number;

  @ApiProperty({ description: 'How many stored cases are not on the list.' })
  unregistered!: number;

  @ApiProperty({ type: [UnregisteredCase], description: 'The first 100 of them.' })
  unregistered_cases!: UnregisteredCase[];

  @ApiProperty({ type: [String] }) warnings!: string[];
}
