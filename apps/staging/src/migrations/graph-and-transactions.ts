import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class GraphAndTransactions1797897600002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- Of a graph dictionary: its resolved schemas, as gzipped JSON.
      ALTER TABLE dictionaries ADD schemas bytea;

      -- These two index the live records of graph dictionaries, and follow from record_versions.
      -- The project is never first in a key, so that stale statistics cannot have a look-up read all of it.
      CREATE TABLE record_keys (
        project_id integer,
        key text COLLATE "C",
        record_id uuid NOT NULL,
        type text COLLATE "C" NOT NULL,
        PRIMARY KEY (key, project_id)
      );
      CREATE TABLE record_links (
        project_id integer,
        parent_id uuid,
        child_id uuid,
        child_type text COLLATE "C",
        link text COLLATE "C",
        parent_type text COLLATE "C" NOT NULL,
        PRIMARY KEY (parent_id, project_id, child_type, link, child_id)
      );
      CREATE INDEX ON record_links (child_id, project_id);

      -- The documents and the outcome are gzipped JSON.
      CREATE TABLE transactions (
        id serial PRIMARY KEY,
        project_id integer NOT NULL,
        intent text NOT NULL,
        dry_run boolean NOT NULL,
        state text NOT NULL,
        closed boolean NOT NULL DEFAULT false,
        committed_by integer,
        commit_number integer,
        submitted_by text NOT NULL,
        received_at timestamptz NOT NULL DEFAULT now(),
        related_cases uuid[] NOT NULL DEFAULT '{}',
        request text NOT NULL,
        documents bytea NOT NULL,
        outcome bytea
      );
      ALTER TABLE transactions ALTER documents SET STORAGE EXTERNAL,
        ALTER outcome SET STORAGE EXTERNAL, ALTER related_cases SET STORAGE EXTERNAL;
      CREATE INDEX ON transactions (project_id, id);
      CREATE INDEX ON transactions (project_id, commit_number) WHERE commit_number > 0;
      CREATE INDEX ON transactions (project_id) WHERE state = 'PENDING';

      ${['record_keys', 'record_links', 'transactions'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE transactions, record_links, record_keys;
      ALTER TABLE dictionaries DROP schemas`);
  }
}
