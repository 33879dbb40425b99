import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class GdcProjectsAndApiKeys1797897600001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE programs ADD properties jsonb NOT NULL DEFAULT '{}';
      ALTER TABLE projects ADD properties jsonb NOT NULL DEFAULT '{}';

      -- A table of their own, so that no query of projects can forget to leave them out.
      CREATE TABLE deleted_projects (
        project_id integer PRIMARY KEY,
        program text NOT NULL,
        code text NOT NULL,
        name text NOT NULL,
        properties jsonb NOT NULL,
        created_at timestamptz NOT NULL,
        deleted_at timestamptz NOT NULL
      );
      CREATE INDEX ON deleted_projects (lower(program || '-' || code));
      ${tenantPolicy('deleted_projects')}

      CREATE TABLE api_keys (
        id uuid PRIMARY KEY,
        client_id text NOT NULL REFERENCES clients,
        hash text NOT NULL UNIQUE,
        token_epoch integer NOT NULL,
        created_at timestamptz NOT NULL,
        expires_at timestamptz NOT NULL
      );
      CREATE INDEX ON api_keys (client_id)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE api_keys, deleted_projects;
      ALTER TABLE projects DROP properties;
      ALTER TABLE programs DROP properties`);
  }
}
