import { hash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import type { DuckDBConnection } from '@duckdb/node-api';
import { LRUCache } from 'lru-cache';
import type { Dictionary } from '#dictionary';
import { Semaphore } from '#platform';
import type { Connection } from '../engine/model.js';
import { literal } from '../engine/sql.js';
import { toPlain } from './duck.js';
import { graphCatalogue } from './graph-catalogue.js';
import type { Catalogue, IndexedProject, Readable, Snapshot } from './snapshot.js';
import { familyOf } from './storage.js';
import type { Store, StoredPosition } from './store.js';
import { tableCatalogue } from './table-catalogue.js';

type Position = StoredPosition & { version: number };

/** Opens the store at one moment, for some projects. */
export class Snapshots {
  private readonly catalogues = new LRUCache<string, Catalogue>({ max: 16 });
  // A statement holds one of Node's four worker threads, which files and compression need too.
  private readonly running = new Semaphore(2);

  constructor(
    private readonly store: Store,
    private readonly dictionaryOf: (hash: string) => Promise<Dictionary>,
  ) {}

  read<Result>(
    projects: Readable[],
    signal: AbortSignal,
    work: (snapshot: Snapshot) => Promise<Result>,
  ): Promise<Result> {
    return this.store.connected(async (duck) => {
      const interrupt = (): void => duck.interrupt();
      signal.addEventListener('abort', interrupt);
      const turns = new Semaphore(1);
      try {
        const connection = this.connectionOf(duck, turns, signal);
        // The first read fixes the moment.
        const positions = await connection.rows<Position>(
          `BEGIN; FROM positions WHERE project IN (${[0, ...projects.map(({ copy }) => copy)].join()})`,
        );
        return await work({
          ...connection,
          ...(await this.contents(projects, positions)),
          parquet: (sql, rowsPerGroup) => this.parquet(connection, sql, rowsPerGroup),
        });
      } catch (error) {
        throw signal.aborted ? signal.reason : error;
      } finally {
        // After one of several statements has failed, the others may still be waiting or running.
        await turns.run(() => Promise.resolve());
        signal.removeEventListener('abort', interrupt);
      }
    });
  }

  private connectionOf(duck: DuckDBConnection, turns: Semaphore, signal: AbortSignal): Connection {
    const inTurn = <Result>(step: () => Promise<Result>): Promise<Result> =>
      turns.run(() =>
        this.running.run(() => {
          signal.throwIfAborted();
          return step();
        }),
      );
    return {
      rows: <Found>(sql: string) =>
        inTurn(async () => (await duck.runAndReadAll(sql)).convertRowObjects(toPlain) as Found[]),
      async *stream<Found>(sql: string) {
        const batches = (await inTurn(() => duck.stream(sql))).yieldConvertedRowObjects(toPlain);
        for (
          let next = await inTurn(() => batches.next());
          !next.done;
          next = await inTurn(() => batches.next())
        )
          yield next.value as Found[];
        // DuckDB ends a stream that has failed as it ends any other. Only the transaction shows it.
        await inTurn(() => duck.run('SELECT 1'));
      },
    };
  }

  private async parquet(
    connection: Connection,
    sql: string,
    rowsPerGroup: number,
  ): Promise<string> {
    const path = join(this.store.folder, `${randomUUID()}.parquet`);
    await connection.rows(
      `COPY (${sql}) TO ${literal(path)} (FORMAT parquet, ROW_GROUP_SIZE ${rowsPerGroup})`,
    );
    return path;
  }

  private async contents(
    wanted: Readable[],
    positions: Position[],
  ): Promise<Pick<Snapshot, 'projects' | 'catalogues'>> {
    const positionOf = new Map(positions.map((each) => [each.project, each]));
    const projects: IndexedProject[] = [];
    const families = new Map<string, IndexedProject[]>();
    for (const readable of wanted.toSorted((a, b) => a.project.id - b.project.id)) {
      const position = positionOf.get(readable.copy);
      const dictionary = position && (await this.dictionaryOf(position.dictionary));
      const indexed = { ...readable, commit: position?.commit ?? 0, dictionary };
      projects.push(indexed);
      const family = dictionary && familyOf(readable.copy, dictionary);
      if (family && !families.get(family)?.push(indexed)) families.set(family, [indexed]);
    }
    const catalogues = [...families].map(([name, members]) => {
      const version = Math.max(...members.map(({ copy }) => positionOf.get(copy)!.version));
      return [name, this.catalogue(name, members, version)] as const;
    });
    return { projects, catalogues: new Map(catalogues) };
  }

  private catalogue(name: string, projects: IndexedProject[], version: number): Catalogue {
    const key = hash(
      'sha256',
      JSON.stringify([
        name,
        version,
        projects.map(({ project, copy, life }) => [project, copy, life]),
      ]),
    );
    if (!this.catalogues.has(key)) {
      const dictionaries = [...new Set(projects.map(({ dictionary }) => dictionary!))];
      const scope = { family: this.store.family(name), projects, dictionaries, version };
      this.catalogues.set(
        key,
        dictionaries[0]!.graph ? graphCatalogue(scope) : tableCatalogue(scope),
      );
    }
    return this.catalogues.get(key)!;
  }
}
