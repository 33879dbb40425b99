import { Column, Entity, JoinColumn, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import type { Relation } from 'typeorm';
import type { Role } from '#contracts';
import { ProjectEntity } from '../projects/project.entity.js';

export const CLIENT_STATUSES = ['active', 'suspended', 'revoked'] as const;
export type ClientStatus = (typeof CLIENT_STATUSES)[number];

@Entity('clients')
export class ClientEntity {
  @PrimaryColumn('text') id!: string;
  /** The order of creation. */
  @Column({ type: 'integer', insert: false, update: false }) number!: number;
  @Column('text') name!: string;
  @Column('boolean') admin!: boolean;
  @Column('text') status!: ClientStatus;
  @Column('text') secretHash!: string;
  @Column('integer') tokenEpoch!: number;
  @Column('timestamptz') createdAt!: Date;
  @OneToMany(() => GrantEntity, (grant) => grant.client) grants!: GrantEntity[];
}

@Entity('grants')
export class GrantEntity {
  @PrimaryColumn('text') clientId!: string;
  @PrimaryColumn('integer') projectId!: number;
  @Column('text') role!: Role;
  @ManyToOne(() => ClientEntity) @JoinColumn({ name: 'client_id' }) client!: Relation<ClientEntity>;
  @ManyToOne(() => ProjectEntity) @JoinColumn({ name: 'project_id' }) project!: ProjectEntity;
}
