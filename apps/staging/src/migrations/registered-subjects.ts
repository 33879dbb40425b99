import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class RegisteredSubjects1798156800042 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A list that has been emptied still binds, so it has a row of its own.
      CREATE TABLE subject_lists (
        project_id integer PRIMARY KEY,
        total integer NOT NULL
      );
      CREATE TABLE subjects (
        project_id integer,
        submitter_id text COLLATE "C",
        PRIMARY KEY (project_id, submitter_id)
      );
      ${['subject_lists', 'subjects'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE subjects, subject_lists');
  }
}
