import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class CreateAuditLog1797811200001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE audit_events (
        at timestamptz(3),
        id uuid,
        actor text NOT NULL,
        address text,
        request_id text,
        action text NOT NULL,
        project_id integer,
        details json NOT NULL,
        PRIMARY KEY (at, id)
      );
      CREATE INDEX ON audit_events (project_id, at, id);
      CREATE INDEX ON audit_events (actor, at, id);
      REVOKE UPDATE, TRUNCATE ON audit_events FROM CURRENT_USER;
      ${tenantPolicy('audit_events')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE audit_events');
  }
}
