import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class Uploads1797984000003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE submissions ADD chunk_sizes integer[], ADD atomic text, ADD load text,
        ADD steward boolean NOT NULL DEFAULT false,
        ADD reading boolean NOT NULL DEFAULT false,
        ADD unreadable boolean NOT NULL DEFAULT false;

      -- JSON is in text columns, because jsonb refuses some characters that users send.
      CREATE TABLE uploads (
        id uuid PRIMARY KEY,
        serial integer GENERATED ALWAYS AS IDENTITY,
        project_id integer NOT NULL,
        name text NOT NULL,
        status text NOT NULL,
        folder text NOT NULL,
        bytes float8 NOT NULL DEFAULT 0,
        share_read float8 NOT NULL DEFAULT 0,
        options text NOT NULL,
        replaces integer,
        submission integer,
        outline text NOT NULL DEFAULT '[]',
        tables text NOT NULL DEFAULT '[]',
        failure text,
        attempt integer NOT NULL DEFAULT 0,
        tries integer NOT NULL DEFAULT 0,
        held_until timestamptz NOT NULL,
        received_at timestamptz NOT NULL DEFAULT now(),
        UNIQUE (project_id, submission)
      );
      CREATE INDEX ON uploads (project_id, serial);
      CREATE INDEX ON uploads (serial) WHERE status IN ('receiving', 'reading');
      ${tenantPolicy('uploads')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE uploads;
      ALTER TABLE submissions DROP chunk_sizes, DROP atomic, DROP load, DROP steward, DROP reading, DROP unreadable`);
  }
}
