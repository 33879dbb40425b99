import { ApiProperty } from '@nestjs/swagger';
import { AUDIT_ACTIONS } from '#contracts';
import { ChoiceField, PageQuery, TextField, TimeField } from '#platform';

export class AuditQuery extends PageQuery {
  @TextField({ optional: true, description: 'A `client_id`.' }) actor?: string;
  @ChoiceField(AUDIT_ACTIONS, { optional: true }) action?: string;
  @TimeField({ optional: true, description: 'At or after this time.' }) since?: Date;
  @TimeField({ optional: true, description: 'Before this time.' }) until?: Date;
}

export class AuditEventView {
  @ApiProperty({ format: 'uuid' }) id!: string;
  @ApiProperty({ format: 'date-time' }) at!: Date;
  @ApiProperty({ description: 'A `client_id`, or `expiry`.' }) actor!: string;
  @ApiProperty({ type: String, nullable: true }) actor_name!: string | null;
  @ApiProperty({ type: String, nullable: true }) address!: string | null;
  @ApiProperty({ type: String, nullable: true }) request_id!: string | null;
  @ApiProperty({ example: 'commit.requested' }) action!: string;
  @ApiProperty({ type: Number, nullable: true }) project!: number | null;
  @ApiProperty({ type: Object }) details!: object;
}
