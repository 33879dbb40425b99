import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class CreateSearch1797724800004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE indexed_projects (
        project_id integer PRIMARY KEY,
        reference text NOT NULL,
        name text NOT NULL,
        suspended boolean NOT NULL,
        commit integer NOT NULL,
        dictionary_hash text NOT NULL,
        changes double precision NOT NULL
      );

      -- A donor is kept as a hash, with only what aggregation needs.
      CREATE TABLE donors (
        project_id integer,
        donor uuid,
        facts text NOT NULL,
        PRIMARY KEY (project_id, donor)
      );

      CREATE TABLE collections (
        id uuid PRIMARY KEY,
        project_id integer NOT NULL,
        name text NOT NULL,
        disease_code text NOT NULL,
        disease_label text NOT NULL,
        -- Folded by the service, since the database's locale may not fold beyond ASCII.
        search_text text NOT NULL,
        disease_keys text[] NOT NULL
      );
      CREATE INDEX ON collections (project_id);

      -- An empty text stands for any value; shape has a bit for each column that is not empty.
      CREATE TABLE collection_cells (
        collection_id uuid,
        project_id integer NOT NULL,
        donors integer NOT NULL,
        samples integer NOT NULL,
        shape smallint,
        sex text COLLATE "C",
        age_range text COLLATE "C",
        material_type text COLLATE "C",
        storage_temperature text COLLATE "C",
        preservation_type text COLLATE "C",
        PRIMARY KEY (collection_id, shape, sex, age_range, material_type, storage_temperature, preservation_type)
      ) WITH (fillfactor = 70);
      ${['indexed_projects', 'donors', 'collections', 'collection_cells'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE collection_cells, collections, donors, indexed_projects');
  }
}
