import type { MigrationInterface, QueryRunner } from 'typeorm';

export class RebuildRequests1797811200004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE indexed_projects
        ADD rebuilds_asked integer NOT NULL DEFAULT 0,
        ADD rebuilds_done integer NOT NULL DEFAULT 0`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE indexed_projects DROP rebuilds_asked, DROP rebuilds_done');
  }
}
