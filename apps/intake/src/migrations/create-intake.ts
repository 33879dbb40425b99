import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class CreateIntake1797724800003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE changesets (
        id uuid PRIMARY KEY,
        project_id integer NOT NULL,
        number integer NOT NULL,
        action text NOT NULL,
        allow_empty boolean NOT NULL,
        status text NOT NULL,
        sent_at timestamptz,
        failure jsonb,
        commit_number integer,
        live_records integer,
        requested_by text NOT NULL,
        requested_at timestamptz NOT NULL,
        finished_at timestamptz,
        UNIQUE (project_id, number)
      );
      CREATE INDEX ON changesets (project_id, number) WHERE status = 'pending';

      CREATE TABLE submissions (
        id serial PRIMARY KEY,
        project_id integer NOT NULL,
        number integer NOT NULL,
        state text NOT NULL,
        dry_run boolean NOT NULL,
        changeset_id uuid REFERENCES changesets,
        commit_failure text,
        folder text NOT NULL,
        chunk_size integer NOT NULL,
        dictionary_hash text NOT NULL,
        operations integer NOT NULL,
        processed integer NOT NULL,
        puts integer NOT NULL,
        deletes integer NOT NULL,
        lost integer NOT NULL,
        errors integer NOT NULL,
        warnings integer NOT NULL,
        submitted_by text NOT NULL,
        received_at timestamptz NOT NULL,
        sent_at timestamptz NOT NULL,
        state_changed_at timestamptz NOT NULL,
        UNIQUE (project_id, number)
      );
      CREATE INDEX ON submissions (changeset_id, project_id);
      CREATE INDEX ON submissions (project_id) WHERE processed < operations;

      CREATE TABLE chunk_results (
        project_id integer,
        submission integer,
        chunk integer,
        staged integer NOT NULL,
        PRIMARY KEY (project_id, submission, chunk)
      );

      -- The finding is JSON in a text column, because jsonb refuses some characters that users send.
      CREATE TABLE findings (
        id bigint GENERATED ALWAYS AS IDENTITY,
        project_id integer,
        submission integer,
        chunk integer,
        severity text NOT NULL,
        finding text NOT NULL,
        PRIMARY KEY (project_id, submission, chunk, id)
      );

      CREATE TABLE dead_letters (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        letter text NOT NULL,
        received_at timestamptz NOT NULL DEFAULT now()
      );
      ${['changesets', 'submissions', 'chunk_results', 'findings'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE dead_letters, findings, chunk_results, submissions, changesets');
  }
}
