import type { MigrationInterface, QueryRunner } from 'typeorm';

export class QueuedTransactions1797897600003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE changesets ADD transaction_id integer');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE changesets DROP transaction_id');
  }
}
