import { ApiProperty } from '@nestjs/swagger';
import type { Project } from '#contracts';
import { FlagField, NumberField, TextField } from '#platform';
import type { ProjectEntity } from './project.entity.js';

export interface NameRule {
  max: number;
  pattern?: [RegExp, string];
}

// No hyphen, so that a project_id splits in only one way.
export const PROGRAM_NAME: NameRule = {
  max: 64,
  pattern: [/^[A-Za-z0-9]\w*$/, 'may hold only letters, digits and _'],
};
export const PROJECT_CODE: NameRule = {
  max: 64,
  pattern: [/^[A-Za-z0-9][\w.-]*$/, 'may hold only letters, digits and _ . -'],
};
export const PROJECT_NAME: NameRule = { max: 250 };

export class CreateProject {
  @TextField({ ...PROGRAM_NAME, example: 'NORTH' })
  program!: string;

  @TextField({ ...PROJECT_CODE, example: 'BANK' })
  code!: string;

  @TextField({ optional: true, description: '`name` or `name@version`.', example: 'biobank' })
  dictionary?: string;

  @TextField({
    ...PROJECT_NAME,
    optional: true,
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
  @TextField({ ...PROJECT_NAME, optional: true })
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
}: Omit<ProjectEntity, 'parent'>): ProjectView {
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

/** The project as other services know it. */
export function projectWithProperties(project: ProjectEntity): Project {
  return {
    ...projectView(project),
    properties: project.properties,
    program_properties: project.parent.properties,
  };
}
