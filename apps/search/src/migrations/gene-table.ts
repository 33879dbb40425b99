import type { MigrationInterface, QueryRunner } from 'typeorm';

export class GeneTable1798070400014 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE gene_table (
        is_only boolean PRIMARY KEY DEFAULT true CHECK (is_only),
        version uuid NOT NULL,
        content text NOT NULL,
        imported_at timestamptz NOT NULL
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE gene_table');
  }
}
