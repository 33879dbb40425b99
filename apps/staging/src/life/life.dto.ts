import { ApiProperty } from '@nestjs/swagger';
import { PROJECT_STATES } from '#contracts';
import type { ProjectState } from '#contracts';
import { FlagField, TextField } from '#platform';

export class ReleaseView {
  @ApiProperty() name!: string;
  @ApiProperty({ description: 'Counts from 1 within the project.' }) number!: number;
  @ApiProperty({ description: 'The commit that the public sees.' }) commit!: number;
  @ApiProperty({ description: 'Whether it shows mutations.' }) open_mutations!: boolean;
  @ApiProperty({ format: 'date-time' }) released_at!: string;
  @ApiProperty() released_by!: string;
}

export class LifeView {
  @ApiProperty({ enum: PROJECT_STATES }) state!: ProjectState;
  @ApiProperty() releasable!: boolean;
  @ApiProperty({ description: 'Whether the next release shows mutations.' })
  open_mutations!: boolean;
  @ApiProperty({ type: ReleaseView, nullable: true, description: 'The newest.' })
  release!: ReleaseView | null;
}

export class StepView extends LifeView {
  @ApiProperty({ description: 'New or changed records that this step submitted.' })
  submitted_records!: number;
}

export class UpdateLife {
  @FlagField({ optional: true, description: 'Lets its stewards make single records public.' })
  releasable?: boolean;

  @FlagField({ optional: true, description: 'Has the next release show mutations.' })
  open_mutations?: boolean;
}

export class StepQuery {
  @FlagField({ optional: true, description: 'Makes every check, and changes nothing.' })
  dry_run?: boolean;
}

export class ReleaseInput {
  @TextField({
    optional: true,
    max: 64,
    pattern: [
      /^[A-Za-z0-9]([\w .+-]*[A-Za-z0-9])?$/,
      'may hold only letters and digits, with spaces and _ . + - between them',
    ],
    description: 'Defaults to 1.0, 2.0 and so on.',
    example: '2027-spring',
  })
  name?: string;
}
