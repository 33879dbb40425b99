import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class DataFiles1798156800012 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- One row for each attempt to upload a file: arriving, checking, good or dropped.
      -- The size and the MD5 are those that the record asked for, and a good blob has them.
      CREATE TABLE data_files (
        blob uuid PRIMARY KEY,
        project_id integer NOT NULL,
        file_id uuid NOT NULL,
        type text COLLATE "C" NOT NULL,
        size bigint NOT NULL,
        md5 text NOT NULL,
        multipart boolean NOT NULL,
        status text NOT NULL DEFAULT 'arriving',
        fault text,
        sent_by text NOT NULL,
        touched_at timestamptz NOT NULL DEFAULT now(),
        held_until timestamptz NOT NULL DEFAULT 'epoch'
      );
      CREATE INDEX ON data_files (file_id, project_id);
      CREATE INDEX ON data_files (project_id);
      CREATE UNIQUE INDEX ON data_files (file_id, project_id) WHERE status = 'good';
      CREATE INDEX ON data_files (status) WHERE status <> 'good';

      -- One row for each request that brings bytes: writing, stored or dropped.
      -- It is there before any of them, so that a crash leaves nothing that no row names.
      CREATE TABLE file_parts (
        id uuid PRIMARY KEY,
        project_id integer NOT NULL,
        blob uuid NOT NULL REFERENCES data_files,
        number integer NOT NULL,
        status text NOT NULL DEFAULT 'writing',
        size bigint,
        md5 text,
        held_until timestamptz NOT NULL
      );
      CREATE INDEX ON file_parts (blob);
      CREATE UNIQUE INDEX ON file_parts (blob, number) WHERE status = 'stored';
      CREATE INDEX ON file_parts (held_until) WHERE status <> 'stored';

      ${['data_files', 'file_parts'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE file_parts, data_files');
  }
}
