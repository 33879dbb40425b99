import type { MigrationInterface, QueryRunner } from 'typeorm';

export class DatasetsAndCodings1797984000012 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- The project that a dataset's dictionary is private to. Null for one that all may use.
      ALTER TABLE dictionaries ADD owner integer;

      CREATE TABLE reserved_codings (
        name text PRIMARY KEY,
        content text NOT NULL,
        codes integer NOT NULL,
        categories integer NOT NULL,
        imported_at timestamptz NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE reserved_codings; ALTER TABLE dictionaries DROP owner');
  }
}
