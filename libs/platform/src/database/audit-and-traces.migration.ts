import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AuditAndTraces1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE outbox ADD trace text, ADD created_at timestamptz NOT NULL DEFAULT now();
      CREATE TABLE unsent_audit_events (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        event text NOT NULL
      );`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE unsent_audit_events;
      ALTER TABLE outbox DROP trace, DROP created_at`);
  }
}
