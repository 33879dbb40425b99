import { isUuid } from '#formats';
import { badQuery } from '../limits.js';
import { idsOf } from './scope.js';
import type { ReadableProject } from './scope.js';
import type { Page } from './selection.js';

const MOST_PARAMETERS = 65_535;

/** Gathers the parameters and the named subqueries of one SQL statement. */
export class Statement {
  readonly values: unknown[] = [];
  private readonly definitions: string[] = [];

  /** It reads no projects but these. */
  constructor(readonly projects: ReadableProject[]) {}

  /** The only way for a value into the SQL. */
  value(value: unknown, type: string): string {
    if (this.values.length === MOST_PARAMETERS)
      throw badQuery(`One field's filters exceed the limit of ${MOST_PARAMETERS} SQL parameters.`);
    return `$${this.values.push(value)}::${type}`;
  }

  /** Text that is no UUID names no record. */
  uuids(values: unknown[]): string {
    const usable = values.filter((value) => isUuid(String(value)));
    return this.value(usable, 'uuid[]');
  }

  /** Has `sql` run once at most, and returns the name of its rows. */
  define(sql: string): string {
    const name = `defined_${this.definitions.length}`;
    this.definitions.push(`${name} AS MATERIALIZED (${sql})`);
    return name;
  }

  page({ first, offset }: Page): string {
    const limit = first === Infinity ? 'ALL' : this.value(first, 'bigint');
    return `LIMIT ${limit} OFFSET ${this.value(offset, 'bigint')}`;
  }

  complete(body: string): string {
    return this.definitions.length > 0 ? `WITH ${this.definitions.join(', ')} ${body}` : body;
  }
}

/**
 * Equality that the planner takes to be selective whatever its statistics say. They may be from
 * when all rows had one value there, and it would then as soon scan another index as use this one.
 */
export function pinned(column: string, value: string): string {
  return `${column} = ${value} AND ${column} BETWEEN ${value} AND ${value}`;
}

/** For ordering rows by a name of their project, which the ledger does not hold. */
export function nameOfProject(statement: Statement, by: 'project_id' | 'program' | 'code'): string {
  const { projects } = statement;
  const names = statement.value(
    projects.map(({ project }) => project[by]),
    'text[]',
  );
  return `(${names})[array_position(${statement.value(idsOf(projects), 'int[]')}, project_id)] COLLATE "C"`;
}

export function allOf(conditions: string[]): string {
  return conditions.length > 0 ? `(${conditions.join(' AND ')})` : 'true';
}

export function anyOf(conditions: string[]): string {
  return conditions.length > 0 ? `(${conditions.join(' OR ')})` : 'false';
}

export function unionOf(selects: string[]): string {
  return selects.map((select) => `(${select})`).join(' UNION ALL ');
}
