import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tenantPolicy } from '#platform';

export class KitsAndPairs1798156800032 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- The BED file is gzipped UTF-8.
      CREATE TABLE capture_kits (
        id serial PRIMARY KEY,
        name text NOT NULL,
        genome_build text NOT NULL,
        regions integer NOT NULL,
        bases bigint NOT NULL,
        md5sum text NOT NULL,
        registered_at timestamptz NOT NULL DEFAULT now(),
        bed bytea NOT NULL
      );
      ALTER TABLE capture_kits ALTER bed SET STORAGE EXTERNAL;
      CREATE UNIQUE INDEX ON capture_kits (lower(name));

      -- Two reports at once may each add a blob's header. With a unique blob, one of them would fail.
      CREATE TABLE bam_headers (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        project_id integer NOT NULL,
        blob uuid NOT NULL,
        header json NOT NULL
      );
      CREATE INDEX ON bam_headers (blob);

      CREATE TABLE fixed_pairs (
        project_id integer,
        case_id uuid,
        strategy text,
        tumor_id uuid,
        pair json NOT NULL,
        PRIMARY KEY (case_id, project_id, strategy, tumor_id)
      );

      ${['bam_headers', 'fixed_pairs'].map(tenantPolicy).join('')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE fixed_pairs, bam_headers, capture_kits');
  }
}
