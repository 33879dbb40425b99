import { ApiProperty } from '@nestjs/swagger';
import type { Project } from '#contracts';
import { FlagField, NumberField, TextField } from '#platform';
import type { ProjectEntity } from './project.entity.js';

export class CreateProject {
  // No hyphen, so that a project_id splits in only one way.
  @TextField({
    max: 64,
    pattern: [/^[A-Za-z0-9]\w*$/, 'may hold only letters, digits and _'],
    example: 'NORTH',
  })
  program!: string;

  @TextField({
    max: 64,
    pattern: [/^[A-Za-z0-9][\w.-]*$/, 'may hold only letters, digits and _ . -'],
    example: 'BANK',
  })
  code!: string;

  @TextField({ optional: true, description: '`name` or `name@version`.', example: 'biobank' })
  dictionary?: string;

  @TextField({
    optional: true,
    max: 250,
    description: 'Shown in public search. Defaults to the `project_id`.',
  })
  name?: string;

  @NumberField({
    optional: true,
    max: 1_000_000_000,
    description: 'Keeps an organisation id from another system.',
  })
  id?: number;
}

export class UpdateProject {
  @TextField({ optional: true, max: 250 })
  name?: string;

  @FlagField({ optional: true, description: 'Shuts out its members and hides its collections.' })
  suspended?: boolean;
}

export class ProjectView implements Project {
  @ApiProperty({ description: 'The organisation id in the Directory API.' }) id!: number;
  @ApiProperty() project_id!: string;
  @ApiProperty() program!: string;
  @ApiProperty() code!: string;
  @ApiProperty() name!: string;
  @ApiProperty() suspended!: boolean;
  @ApiProperty({ format: 'date-time' }) created_at!: string;
}

export function projectView({
  id,
  program,
  code,
  name,
  suspended,
  createdAt,
}: ProjectEntity): ProjectView {
  return {
    id,
    project_id: `${program}-${code}`,
    program,
    code,
    name,
    suspended,
    created_at: createdAt.toISOString(),
  };
}
