import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The tables that every service with a database has. */
export class PlatformTables1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE outbox (
        id bigint GENERATED ALWAYS AS IDENTITY,
        channel text NOT NULL,
        key text NOT NULL,
        payload json NOT NULL,
        PRIMARY KEY (channel, id)
      );
      CREATE TABLE idempotent_replies (
        client_id text NOT NULL,
        key text NOT NULL,
        fingerprint text NOT NULL,
        sealed_reply text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (client_id, key)
      );`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE outbox, idempotent_replies');
  }
}
