import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsOptional } from 'class-validator';
import { toWire } from '#filters';
import { ChoiceField, ProjectField, TextField, TextListField } from '#platform';
import type { Actor } from '#platform';
import { staysInProject } from '../saved-set.js';
import type { Dialect, SavedSet } from '../saved-set.js';
import { DialectField, FilterField, NameField, SetSummary, summaryOf } from './set.dto.js';

const MODES = ['dynamic', 'frozen'];

class CohortFields {
  @FilterField() filter?: unknown;
  @DialectField() dialect?: Dialect;

  @ChoiceField(MODES, { optional: true, description: 'A new cohort is dynamic by default.' })
  mode?: 'dynamic' | 'frozen';

  @IsOptional()
  @ApiPropertyOptional({ nullable: true })
  @TextListField({ optional: true, description: 'Null for all that you may read.' })
  projects?: string[] | null;

  @IsOptional()
  @ApiPropertyOptional({ nullable: true })
  @ProjectField({ optional: true, description: 'The project whose members may read it, or null.' })
  shared_with?: string | null;
}

export class CohortInput extends CohortFields {
  @NameField(false) name!: string;
  @TextField({ optional: true, description: 'The type of its members.' }) type: string = 'case';
}

export class CohortChangeInput extends CohortFields {
  @NameField(true) name?: string;
}

export class CohortSummary extends SetSummary {
  @ApiProperty({ enum: MODES }) mode!: string;
  @ApiProperty({ description: 'The id of its client.' }) owner!: string;
  @ApiProperty({ type: String, nullable: true }) shared_with!: string | null;
}

const WITHHELD =
  'Absent from a shared cohort, unless it is limited to the project that it is shared with.';

export class CohortReply extends CohortSummary {
  @ApiProperty({ type: Number, nullable: true, description: 'The members that you may read now.' })
  size!: number | null;
  @ApiProperty({ description: 'False once its owner is suspended or revoked.' })
  owner_active!: boolean;
  @ApiPropertyOptional({ description: 'Why it has no size.' }) problem?: string;
  @ApiPropertyOptional({ type: Object, nullable: true, description: WITHHELD }) filter?: unknown;
  @ApiPropertyOptional({ type: [String], nullable: true, description: WITHHELD }) projects?:
    string[] | null;
}

export function cohortSummaryOf(saved: SavedSet): CohortSummary {
  const { kind, owner, sharedWith } = saved;
  return { ...summaryOf(saved), mode: kind, owner, shared_with: sharedWith ?? null };
}

export function definitionFor(
  actor: Actor,
  saved: SavedSet,
): Pick<CohortReply, 'filter' | 'projects'> {
  // A filter can name what lies in other projects.
  if (saved.owner !== actor.id && !staysInProject(saved)) return {};
  return { filter: saved.filter ? toWire(saved.filter) : null, projects: saved.projects ?? null };
}
