import type { MigrationInterface, QueryRunner } from 'typeorm';

export class RetriesAndTraces1797811200003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE changesets ADD trace text;
      ALTER TABLE submissions ADD trace text, ADD attempt integer NOT NULL DEFAULT 0;

      ALTER TABLE dead_letters ADD letter_id uuid UNIQUE, ADD status text NOT NULL DEFAULT 'waiting';
      CREATE INDEX ON dead_letters (status, id);`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE dead_letters DROP letter_id, DROP status;
      ALTER TABLE submissions DROP trace, DROP attempt;
      ALTER TABLE changesets DROP trace`);
  }
}
