import { ApiProperty } from '@nestjs/swagger';
import { ROLES } from '#contracts';
import type { ClientAccess, Role } from '#contracts';
import { ChoiceField, FlagField, NestedListField, ProjectField, TextField } from '#platform';
import { projectWithProperties } from '../projects/project.dto.js';
import { CLIENT_STATUSES } from './client.entity.js';
import type { ClientEntity, ClientStatus } from './client.entity.js';

export class SetGrant {
  @ChoiceField(ROLES) role!: Role;
}

export class ProjectGrant extends SetGrant {
  @ProjectField() project!: string;
}

export class CreateClient {
  @TextField({ max: 250 }) name!: string;
  @NestedListField(ProjectGrant, { optional: true }) grants: ProjectGrant[] = [];
  @FlagField({ optional: true, description: 'May do anything on this instance.' }) admin: boolean =
    false;
}

export class UpdateClient {
  @TextField({ optional: true, max: 250 }) name?: string;
  @FlagField({ optional: true, description: 'Ends its tokens and refuses new ones.' })
  suspended?: boolean;
}

export class ClientView {
  @ApiProperty() client_id!: string;
  @ApiProperty() name!: string;
  @ApiProperty() admin!: boolean;
  @ApiProperty({ enum: CLIENT_STATUSES }) status!: ClientStatus;
  @ApiProperty({ type: [ProjectGrant] }) grants!: ProjectGrant[];
  @ApiProperty({ format: 'date-time' }) created_at!: string;
}

export class ClientWithSecret extends ClientView {
  @ApiProperty({ description: 'Shown once. Only its hash is kept.' }) client_secret!: string;
}

export function clientAccess({ id, admin, tokenEpoch, grants }: ClientEntity): ClientAccess {
  const inOrder = grants.toSorted((a, b) => a.projectId - b.projectId);
  return {
    id,
    admin,
    tokenEpoch,
    grants: inOrder.map(({ project, role }) => ({ project: projectWithProperties(project), role })),
  };
}

export function clientView(client: ClientEntity): ClientView {
  return {
    client_id: client.id,
    name: client.name,
    admin: client.admin,
    status: client.status,
    grants: clientAccess(client).grants.map(({ project, role }) => ({
      project: project.project_id,
      role,
    })),
    created_at: client.createdAt.toISOString(),
  };
}
