import type { MigrationInterface, QueryRunner } from 'typeorm';

export class XmlMappings1798156800003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A kind with no row uses the bundled mapping, and so follows upgrades.
      CREATE TABLE xml_mappings (
        kind text PRIMARY KEY,
        yaml text NOT NULL,
        replaced_at timestamptz NOT NULL DEFAULT now()
      )`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE xml_mappings');
  }
}
