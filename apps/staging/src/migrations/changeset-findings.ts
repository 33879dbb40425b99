import type { MigrationInterface, QueryRunner } from 'typeorm';

export class ChangesetFindings1797984000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // What the checks across records found, as gzipped JSON.
    await runner.query('ALTER TABLE changesets ADD findings bytea');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE changesets DROP findings');
  }
}
