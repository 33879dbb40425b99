import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

/** `indexed_projects` stays as it is: an older release takes it for the position of its own collections. */
export class SearchPositions1798070400024 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE search_positions (
        project_id integer PRIMARY KEY,
        commit integer NOT NULL,
        rebuilds_asked integer NOT NULL DEFAULT 0,
        rebuilds_done integer NOT NULL DEFAULT 0
      );
      SET LOCAL accession.project = '*';
      INSERT INTO search_positions (project_id, commit) SELECT project_id, commit FROM indexed_projects;
      ${tenantPolicy('search_positions')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE search_positions');
  }
}
