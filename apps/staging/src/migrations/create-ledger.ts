import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class CreateLedger1797724800002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE dictionaries (
        hash text PRIMARY KEY,
        name text NOT NULL,
        version text NOT NULL,
        content text NOT NULL,
        created_at timestamptz NOT NULL,
        UNIQUE (name, version)
      );

      CREATE TABLE ledgers (
        project_id integer PRIMARY KEY,
        dictionary_hash text REFERENCES dictionaries
      );

      CREATE TABLE staged_chunks (
        project_id integer,
        submission integer,
        chunk integer,
        folder text NOT NULL,
        counts jsonb,
        closed boolean NOT NULL,
        PRIMARY KEY (project_id, submission, chunk)
      );

      CREATE TABLE changesets (
        id uuid PRIMARY KEY,
        project_id integer NOT NULL,
        outcome jsonb NOT NULL
      );

      CREATE TABLE commits (
        project_id integer REFERENCES ledgers,
        number integer,
        changeset_id uuid NOT NULL,
        mode text NOT NULL,
        submissions jsonb NOT NULL,
        dictionary_hash text NOT NULL REFERENCES dictionaries,
        created integer NOT NULL,
        updated integer NOT NULL,
        deleted integer NOT NULL,
        unchanged integer NOT NULL,
        totals jsonb NOT NULL,
        changes_so_far bigint NOT NULL,
        committed_by text NOT NULL,
        committed_at timestamptz NOT NULL,
        PRIMARY KEY (project_id, number)
      );

      -- A version is live from commit valid_from until, but not in, commit valid_to.
      CREATE TABLE record_versions (
        project_id integer NOT NULL DEFAULT current_setting('accession.project')::integer,
        valid_from integer NOT NULL DEFAULT current_setting('accession.commit')::integer,
        valid_to integer,
        submission integer NOT NULL,
        position integer NOT NULL,
        record_id uuid NOT NULL,
        content_hash uuid NOT NULL,
        type text COLLATE "C" NOT NULL,
        properties text NOT NULL,
        PRIMARY KEY (project_id, type, record_id, valid_from)
      ) PARTITION BY LIST (project_id);
      CREATE TABLE record_versions_bulk PARTITION OF record_versions DEFAULT;

      -- The conditions keep the planner from using these to look up one record.
      CREATE INDEX ON record_versions (project_id, valid_from) WHERE valid_from > 0;
      CREATE INDEX ON record_versions (project_id, valid_to) WHERE valid_to > 0;

      -- Postgres refuses COPY into a table under row-level security, so COPY names the partition.
      -- There the role can neither read nor choose project_id, which comes from the transaction.
      REVOKE ALL ON record_versions, record_versions_bulk FROM CURRENT_USER;
      GRANT INSERT (type, record_id, content_hash, submission, position, properties)
        ON record_versions_bulk TO CURRENT_USER;
      -- Append-only: a version can be closed, but never changed or removed.
      GRANT SELECT, UPDATE (valid_to) ON record_versions TO CURRENT_USER;

      ${['ledgers', 'staged_chunks', 'changesets', 'commits', 'record_versions'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP TABLE record_versions, commits, changesets, staged_chunks, ledgers, dictionaries',
    );
  }
}
