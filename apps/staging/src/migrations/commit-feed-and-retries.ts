import type { MigrationInterface, QueryRunner } from 'typeorm';

export class CommitFeedAndRetries1797811200002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE commits ADD feed_position bigint;
      UPDATE commits SET feed_position = ordered.position
      FROM (
        SELECT project_id, number, row_number() OVER (ORDER BY no_earlier, project_id, number) AS position
        FROM (SELECT *, max(committed_at) OVER (PARTITION BY project_id ORDER BY number) AS no_earlier
              FROM commits) AS timed
      ) AS ordered
      WHERE (commits.project_id, commits.number) = (ordered.project_id, ordered.number);

      CREATE SEQUENCE feed_positions OWNED BY commits.feed_position;
      SELECT setval('feed_positions', (SELECT count(*) + 1 FROM commits), false);

      -- The lock lasts until the transaction ends, so positions become visible in their order
      -- and a cursor can never pass a commit that is still to appear.
      CREATE FUNCTION next_feed_position() RETURNS bigint LANGUAGE sql AS $$
        SELECT pg_advisory_xact_lock(hashtextextended('commit feed', 0));
        SELECT nextval('feed_positions');
      $$;
      ALTER TABLE commits ALTER feed_position SET NOT NULL,
        ALTER feed_position SET DEFAULT next_feed_position();
      CREATE UNIQUE INDEX ON commits (feed_position);

      ALTER TABLE staged_chunks ADD attempt integer NOT NULL DEFAULT 0;`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE staged_chunks DROP attempt;
      ALTER TABLE commits DROP feed_position;
      DROP FUNCTION next_feed_position`);
  }
}
