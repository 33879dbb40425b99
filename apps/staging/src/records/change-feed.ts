import { PassThrough } from 'node:stream';
import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import pg from 'pg';
import type { LedgerHead } from '#contracts';
import { Database, NumberField, TextField } from '#platform';
import type { Transaction } from '#platform';

export class ChangesQuery {
  @NumberField({ min: 0 }) after!: number;
  @NumberField() through!: number;
  /** A type to leave out. */
  @TextField({ optional: true }) without?: string;
}

export class HeadsQuery {
  @NumberField({ optional: true }) project?: number;
}

// Neither character can occur in JSON, so each line is passed on with nothing quoted.
const AS_RAW_LINES = `(FORMAT csv, QUOTE E'\\x01', DELIMITER E'\\x02')`;

/** What an index needs to follow the ledger, or to rebuild itself from nothing. */
@Injectable()
export class ChangeFeed {
  constructor(private readonly database: Database) {}

  /** Leaves out deleted projects, whose ledgers have no dictionary. */
  heads({ project }: HeadsQuery): Promise<LedgerHead[]> {
    return this.database.acrossProjects((tx) =>
      tx.rows<LedgerHead>(
        `SELECT project_id AS project, newest.*, state, (
           SELECT json_build_object('number', releases.number, 'name', name, 'releasedAt', released_at,
             'openMutations', releases.open_mutations, 'commit', commit,
             'dictionary', commits.dictionary_hash, 'changes', changes_so_far)
           FROM releases JOIN commits ON (commits.project_id, commits.number) = (releases.project_id, commit)
           WHERE releases.project_id = ledgers.project_id ORDER BY releases.number DESC LIMIT 1) AS release
         FROM ledgers, LATERAL (
           SELECT number AS commit, dictionary_hash AS dictionary, changes_so_far::float8 AS changes
           FROM commits WHERE commits.project_id = ledgers.project_id ORDER BY number DESC LIMIT 1) AS newest
         WHERE ledgers.dictionary_hash IS NOT NULL AND ($1::integer IS NULL OR project_id = $1)`,
        [project ?? null],
      ),
    );
  }

  async commitTimes(project: number, { after, through }: ChangesQuery): Promise<Date[]> {
    const commits = await this.database.inProject(project, (tx) =>
      tx.rows<{ at: Date }>(
        'SELECT committed_at AS at FROM commits WHERE project_id = $1 AND number > $2 AND number <= $3',
        [project, after, through],
      ),
    );
    return commits.map(({ at }) => at);
  }

  /** JSON lines. A failure breaks the stream, so a reader cannot take a part for the whole. */
  changes(project: number, { after, through, without }: ChangesQuery): Readable {
    const select = (change: string, condition: string): string => `
      SELECT '{"change":"${change}","id":"' || record_id || '","type":"' || type || '","properties":' || properties || '}'
      FROM record_versions WHERE project_id = ${project} AND ${condition}
        ${without ? `AND type <> ${pg.escapeLiteral(without)}` : ''}`;
    const removed = select(
      'removed',
      `valid_to > ${after} AND valid_to <= ${through} AND valid_from <= ${after}`,
    );
    const added = select(
      'added',
      `valid_from > ${after} AND valid_from <= ${through} AND coalesce(valid_to > ${through}, true)`,
    );

    const lines = new PassThrough();
    this.database
      .inProject(project, (tx) =>
        copyInto(lines, tx, `COPY (${removed} UNION ALL ${added}) TO STDOUT ${AS_RAW_LINES}`),
      )
      .then(
        () => lines.end(),
        (error: Error) => lines.destroy(error),
      );
    return lines;
  }
}

/** Reads to the end even if the reader has gone: a COPY left half read would spoil the connection. */
async function copyInto(lines: PassThrough, tx: Transaction, sql: string): Promise<void> {
  // Statistics that predate a large commit would have a small one scan the whole table.
  await tx.run('SET LOCAL enable_seqscan = off');
  for await (const piece of tx.copyOut(sql)) {
    if (lines.destroyed || lines.write(piece)) continue;
    await new Promise<void>((resolve) => {
      const resume = (): void => {
        lines.off('drain', resume).off('close', resume);
        resolve();
      };
      lines.on('drain', resume).on('close', resume);
    });
  }
}
