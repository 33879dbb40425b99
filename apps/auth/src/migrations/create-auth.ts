import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class CreateAuth1797724800001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE programs (name text PRIMARY KEY);
      CREATE UNIQUE INDEX ON programs (lower(name));

      CREATE TABLE projects (
        project_id integer PRIMARY KEY,
        program text NOT NULL REFERENCES programs,
        code text NOT NULL,
        name text NOT NULL,
        suspended boolean NOT NULL,
        created_at timestamptz NOT NULL
      );
      CREATE UNIQUE INDEX ON projects (lower(program || '-' || code));

      CREATE TABLE clients (
        id text PRIMARY KEY,
        number integer GENERATED ALWAYS AS IDENTITY,
        name text NOT NULL,
        admin boolean NOT NULL,
        status text NOT NULL,
        secret_hash text NOT NULL,
        token_epoch integer NOT NULL,
        created_at timestamptz NOT NULL
      );

      CREATE TABLE grants (
        client_id text REFERENCES clients,
        project_id integer REFERENCES projects,
        role text NOT NULL,
        PRIMARY KEY (client_id, project_id)
      );

      CREATE TABLE signing_keys (
        id text PRIMARY KEY,
        public_jwk jsonb NOT NULL,
        encrypted_private_key text NOT NULL,
        created_at timestamptz NOT NULL,
        retired_at timestamptz
      );
      ${tenantPolicy('projects')}
      ${tenantPolicy('grants')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE signing_keys, grants, clients, projects, programs');
  }
}
