import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { DuckDBConnection, DuckDBInstance, DuckDBValue } from '@duckdb/node-api';
import { listValue } from '@duckdb/node-api';
import { Injectable } from '@nestjs/common';
import type { OnApplicationShutdown, OnModuleInit } from '@nestjs/common';
import type { Dictionary } from '#dictionary';
import { Semaphore } from '#platform';
import { identifier, literal } from '../engine/sql.js';
import { SearchSettings } from '../search-settings.js';
import { compact } from './compact.js';
import { isPublic } from './copies.js';
import { openDuck, withConnection } from './duck.js';
import { Incoming } from './incoming.js';
import { familyOf } from './storage.js';
import type { Summariser, Summary } from './summary.js';
import { Family } from './tables.js';
import { changeStatements, makeRoom } from './write-changes.js';

export interface StoredPosition {
  /** Here and in all the tables, it is the number of a copy. */
  project: number;
  commit: number;
  /** The hash of that commit's dictionary. */
  dictionary: string;
}

/** This replica's copy of the live records. It starts empty, and can be thrown away. */
@Injectable()
export class Store implements OnModuleInit, OnApplicationShutdown {
  folder!: string;
  private instance!: DuckDBInstance;
  private readonly families = new Map<string, Family>();
  // DuckDB lets a table be altered only while nobody else writes to it.
  private readonly writing = new Semaphore(1);
  private version = 0;
  private deletedRows = 0;
  private readonly tables: Record<string, string> = {
    positions: 'project INTEGER, commit INTEGER, dictionary VARCHAR, version INTEGER',
  };
  private readonly summarisers: Summariser[] = [];
  private readonly dictionaries = new Map<number, string>();

  constructor(private readonly settings: SearchSettings) {}

  async onModuleInit(): Promise<void> {
    const { searchDir, searchMemoryMib: memoryMib, searchThreads: threads } = this.settings;
    this.folder = await mkdtemp(join(searchDir, 'accession-search-'));
    this.instance = await openDuck({ folder: this.folder, memoryMib, threads });
    await this.connected(async (connection) => {
      for (const [name, columns] of Object.entries(this.tables))
        await connection.run(`CREATE TABLE ${name} (${columns})`);
    });
  }

  async onApplicationShutdown(): Promise<void> {
    this.instance?.closeSync();
    if (this.folder) await rm(this.folder, { recursive: true, force: true });
  }

  connected<Result>(work: (connection: DuckDBConnection) => Promise<Result>): Promise<Result> {
    return withConnection(this.instance, work);
  }

  /** Call it before the store opens. `tables` gives the columns of each, as in CREATE TABLE. */
  summarise(tables: Record<string, string>, summariser: Summariser): void {
    Object.assign(this.tables, tables);
    this.summarisers.push(summariser);
  }

  family(name: string): Family {
    if (!this.families.has(name)) this.families.set(name, new Family(`f${this.families.size}`));
    return this.families.get(name)!;
  }

  /** `changes` are the ledger's JSON lines. Readers see all of it or none. Only its last step keeps other projects' changes waiting. */
  apply(
    position: StoredPosition,
    dictionary: Dictionary,
    changes: AsyncIterable<Uint8Array>,
    afresh: boolean,
  ): Promise<void> {
    const { project, commit } = position;
    const family = this.family(familyOf(project, dictionary));
    return this.connected(async (connection) => {
      const incoming = new Incoming(connection, family, dictionary);
      const redefined = this.dictionaries.get(project) !== position.dictionary;
      const step = { connection, project, dictionary, afresh, redefined };
      const summaries: Summary[] = [];
      for (const summariser of isPublic(project) ? [] : this.summarisers)
        summaries.push(await summariser(step));
      await incoming.gather(this.folder, changes, async (piece) => {
        for (const summary of summaries) await summary.note(piece);
      });
      const summing: string[] = [];
      for (const summary of summaries) summing.push(...(await summary.finish()));
      const writing = { project, family, dictionary, incoming, afresh };
      await this.writing.run(async () => {
        const version = ++this.version;
        await makeRoom(connection, writing, version);
        const statements = [
          'BEGIN',
          ...changeStatements(writing),
          ...summing,
          `DELETE FROM positions WHERE project = ${project}`,
          `INSERT INTO positions VALUES (${project}, ${commit}, ${literal(position.dictionary)}, ${version})`,
          'COMMIT',
        ];
        for (const statement of statements) {
          const { rowsChanged } = await connection.run(statement);
          if (statement.startsWith('DELETE')) this.deletedRows += rowsChanged;
        }
        this.dictionaries.set(project, position.dictionary);
      });
    });
  }

  /** Gives back the memory of deleted rows, once there are enough to look. */
  async compact(leastRows = 10_000): Promise<void> {
    if (this.deletedRows < leastRows) return;
    this.deletedRows = 0;
    await this.writing.run(() => this.connected(compact));
  }

  /** For a table that belongs to the instance. `columns` is as in CREATE TABLE. */
  replaceTable(name: string, columns: string, rows: unknown[][]): Promise<void> {
    return this.connected(async (connection) => {
      await connection.run(`CREATE TEMPORARY TABLE draft (${columns})`);
      const appender = await connection.createAppender('draft', 'main', 'temp');
      for (const row of rows) {
        for (const [index, value] of row.entries()) {
          const given = Array.isArray(value) ? listValue(value as DuckDBValue[]) : value;
          if (given === null || given === undefined) appender.appendNull();
          else
            appender.appendValue(
              typeof given === 'number' && String(appender.columnType(index)) === 'BIGINT'
                ? BigInt(given)
                : (given as DuckDBValue),
              appender.columnType(index),
            );
        }
        appender.endRow();
      }
      appender.closeSync();
      await this.writing.run(() =>
        connection.run(`CREATE OR REPLACE TABLE ${identifier(name)} AS FROM draft`),
      );
    });
  }
}
