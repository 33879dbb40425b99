import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class ProjectLife1798156800002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- The records that were live in submitted_commit are the submitted ones. It is 0 until then.
      ALTER TABLE ledgers
        ADD state text NOT NULL DEFAULT 'open',
        ADD releasable boolean NOT NULL DEFAULT false,
        ADD open_mutations boolean NOT NULL DEFAULT false,
        ADD submitted_commit integer NOT NULL DEFAULT 0;

      CREATE TABLE releases (
        project_id integer REFERENCES ledgers,
        number integer,
        name text NOT NULL,
        commit integer NOT NULL,
        open_mutations boolean NOT NULL,
        released_at timestamptz NOT NULL DEFAULT now(),
        released_by text NOT NULL,
        PRIMARY KEY (project_id, number)
      );
      CREATE UNIQUE INDEX ON releases (project_id, lower(name));

      -- Every id that a release has shown, with the number of the newest that did.
      CREATE TABLE public_records (
        record_id uuid PRIMARY KEY,
        project_id integer NOT NULL,
        type text COLLATE "C" NOT NULL,
        release integer NOT NULL
      );

      -- A submitted file that got another size or checksum, and the file that took its place.
      CREATE TABLE file_versions (
        project_id integer,
        file_id uuid,
        successor_id uuid NOT NULL,
        commit integer NOT NULL,
        PRIMARY KEY (file_id, project_id)
      );
      CREATE UNIQUE INDEX ON file_versions (successor_id, project_id);

      ${['releases', 'public_records', 'file_versions'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE file_versions, public_records, releases;
      ALTER TABLE ledgers DROP state, DROP releasable, DROP open_mutations, DROP submitted_commit`);
  }
}
