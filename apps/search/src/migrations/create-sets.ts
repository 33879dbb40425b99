import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CreateSets1798070400004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Sets and cohorts. They belong to a client and can span projects, so no tenant policy fits.
      CREATE TABLE sets (
        owner text,
        id text,
        kind text NOT NULL CHECK (kind IN ('set', 'dynamic', 'frozen')),
        name text,
        -- A cohort's name, folded by the service, since the locale may not fold beyond ASCII.
        name_key text,
        type text NOT NULL,
        dialect text NOT NULL CHECK (dialect IN ('native', 'gdc')),
        projects text[],
        -- JSON as text, since jsonb refuses a zero character.
        filter text,
        -- The ids of the owner's sets and cohorts that a dynamic cohort's filter names.
        uses text[] NOT NULL,
        members text[] NOT NULL,
        shared_with text,
        locked boolean NOT NULL,
        temporary boolean NOT NULL,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        updated_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        PRIMARY KEY (owner, id),
        UNIQUE (owner, name_key)
      );
      CREATE INDEX ON sets (shared_with, id) WHERE shared_with IS NOT NULL`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE sets');
  }
}
