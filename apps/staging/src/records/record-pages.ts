import type { Project, Properties, RecordReference } from '#contracts';
import { uniqueKeysOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { Need, RecordPage } from '#gdc';
import { textArray, uuidArray } from '#formats';
import type { Database, ProjectTransaction } from '#platform';
import { keyText, parentsBy } from '#rules';
import type { LinkedRecord } from '#rules';

const PAGE_RECORDS = 1000;
const PAGE_BYTES = 4 * 2 ** 20;

// Statistics are stale after a load, and the planner would rather sort a type than follow the key.
const FOLLOW_KEYS = 'SET LOCAL enable_seqscan = off; SET LOCAL enable_sort = off';

const AS_OF_COMMIT = `FROM record_versions
  WHERE project_id = $1 AND valid_from <= $2 AND coalesce(valid_to > $2, true)`;

const VERSION_OF_WANTED = `LATERAL (
  SELECT properties ${AS_OF_COMMIT} AND type = wanted.type AND record_id = wanted.id LIMIT 1
) AS version`;

/** Ends a page of large records early. It always keeps the first. */
const withinBytes = (page: string, order: string): string => `
  SELECT id, type, properties FROM (
    SELECT *, sum(octet_length(properties)) OVER (ORDER BY ${order} ROWS UNBOUNDED PRECEDING) AS bytes
    FROM (${page}) AS page
  ) AS measured
  WHERE bytes - octet_length(properties) < ${PAGE_BYTES} ORDER BY ${order}`;

const ofType = (condition: string): string =>
  withinBytes(
    `SELECT record_id AS id, type, properties ${AS_OF_COMMIT} AND type = $3 AND ${condition}
       AND ($4::uuid IS NULL OR record_id > $4) ORDER BY record_id LIMIT ${PAGE_RECORDS}`,
    'id',
  );

const OF_TYPE: Record<Need, string> = {
  all: ofType('true'),
  // This stands between two parents in a stored link, and is far quicker to find than to parse.
  severalParents: ofType(`strpos(properties, '},{') > 0`),
  // Half of what a cell holds, since a link's keys can be longer than the ids that are stored.
  large: ofType('octet_length(properties) > 16000'),
};

const LISTED = withinBytes(
  `SELECT * FROM unnest($3::uuid[], $4::text[]) WITH ORDINALITY AS wanted (id, type, place), ${VERSION_OF_WANTED}`,
  'place',
);

const KEYS = `
  SELECT id, (SELECT json_object_agg(key, value) FROM json_each(properties::json) WHERE key = ANY ($5)) AS keys
  FROM unnest($3::uuid[], $4::text[]) AS wanted (id, type), ${VERSION_OF_WANTED}`;

const ANY_KEY = `
  SELECT FROM unnest($2::text[]) AS wanted (key),
    LATERAL (SELECT FROM record_keys WHERE project_id = $1 AND key = wanted.key LIMIT 1) AS holder
  LIMIT 1`;

/** A project as of one commit. Versions never change, so it can be read at leisure. */
export interface ProjectAtCommit {
  project: Project;
  dictionary: Dictionary;
  commit: number;
  /** The program and the project of a graph, which the ledger does not hold. */
  roots: LinkedRecord[];
}

/** Reads records as of one commit. No connection is held between pages, however slow the caller. */
export class RecordPages {
  constructor(
    private readonly database: Database,
    private readonly moment: ProjectAtCommit,
  ) {}

  async *ofType(type: string, need: Need): AsyncGenerator<RecordPage, void> {
    const root = this.moment.roots.find((each) => each.type === type);
    if (root) return yield* this.listed([root]);
    for (let after: string | null = null; ;) {
      const page: RecordPage = await this.page((tx) =>
        this.records(tx, OF_TYPE[need], [type, after]),
      );
      if (page.records.length === 0) return;
      after = page.records.at(-1)!.id;
      yield page;
    }
  }

  /** In the order given. Each must have been live at the commit. */
  async *listed(references: RecordReference[]): AsyncGenerator<RecordPage, void> {
    for (let done = 0; done < references.length;) {
      const wanted = references.slice(done, done + PAGE_RECORDS);
      const page = await this.page(async (tx) => {
        const stored = await this.records(tx, LISTED, columnsOf(wanted));
        const byId = new Map([...stored, ...this.moment.roots].map((each) => [each.id, each]));
        const end = wanted.findIndex(({ id }) => !byId.has(id));
        if (end === 0) throw new Error('A record is missing from the commit that held it');
        return wanted.slice(0, end < 0 ? undefined : end).map(({ id }) => byId.get(id)!);
      });
      done += page.records.length;
      yield page;
    }
  }

  /** Of the live records, since those are what an export meets when it is submitted again. */
  async hasAnyKey(type: string, keys: Properties[]): Promise<boolean> {
    const { project, dictionary } = this.moment;
    const texts = textArray(keys, (key) => keyText(dictionary, type, key));
    return (await this.inProject((tx) => tx.run(ANY_KEY, [project.id, texts]))) > 0;
  }

  private page(read: (tx: ProjectTransaction) => Promise<LinkedRecord[]>): Promise<RecordPage> {
    return this.inProject(async (tx) => {
      const records = await read(tx);
      return { records, parents: await this.parentsOf(tx, records) };
    });
  }

  private async records(
    tx: ProjectTransaction,
    sql: string,
    parameters: unknown[],
  ): Promise<LinkedRecord[]> {
    const rows = await tx.rows<RecordReference & { properties: string }>(sql, [
      tx.projectId,
      this.moment.commit,
      ...parameters,
    ]);
    return rows.map((row) => ({ ...row, properties: JSON.parse(row.properties) as Properties }));
  }

  private async parentsOf(
    tx: ProjectTransaction,
    records: LinkedRecord[],
  ): Promise<RecordPage['parents']> {
    const { commit, dictionary, roots } = this.moment;
    const parents = new Map(roots.map(({ id, properties }) => [id, properties]));
    const wanted = new Map<string, RecordReference>();
    for (const { type, properties } of records)
      for (const [link, { target }] of Object.entries(dictionary.types[type]!.links ?? {}))
        for (const id of parentsBy(properties, link))
          if (!parents.has(id)) wanted.set(id, { id, type: target });
    if (wanted.size === 0) return parents;

    const references = [...wanted.values()];
    const targets = [...new Set(references.map(({ type }) => type))];
    const names = targets.flatMap((type) => uniqueKeysOf(dictionary.types[type]!).flat());
    const rows = await tx.rows<{ id: string; keys: Properties | null }>(KEYS, [
      tx.projectId,
      commit,
      ...columnsOf(references),
      ['submitter_id', ...names],
    ]);
    for (const { id, keys } of rows) parents.set(id, keys ?? {});
    return parents;
  }

  private inProject<Result>(work: (tx: ProjectTransaction) => Promise<Result>): Promise<Result> {
    return this.database.inProject(this.moment.project.id, async (tx) => {
      await tx.run(FOLLOW_KEYS);
      return work(tx);
    });
  }
}

function columnsOf(references: RecordReference[]): Uint8Array[] {
  return [uuidArray(references, ({ id }) => id), textArray(references, ({ type }) => type)];
}
