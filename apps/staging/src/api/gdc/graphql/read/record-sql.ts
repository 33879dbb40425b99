import { PROGRAM_TYPE, PROJECT_TYPE } from '#dictionary';
import type { LinkMember } from '../schema/catalogue.js';
import { edgesToChildren, edgesToParents, isEdgeOf, propertiesOf, walk } from './graph-sql.js';
import { isKeyLookup, keyTexts, shelvesOf } from './key-lookup.js';
import { isRootType } from './live-record.js';
import { routeBetween } from './routes.js';
import type { Route } from './routes.js';
import { idsOf, namedAmong } from './scope.js';
import type { ReadableProject, Scope } from './scope.js';
import type { Condition, Match, Path } from './selection.js';
import { allOf, anyOf, unionOf } from './statement.js';
import type { Statement } from './statement.js';

/** Rows with a `type`, a `record_id` and `properties`, as conditions refer to them. */
export interface Rows {
  alias: string;
  types: string[];
  /** SQL for their project. Programs and projects have none, but a column of `projects`. */
  project?: string;
}

export const COLUMNS = 'project_id, type, record_id, properties';

/** The ledger holds no edge for this link. */
export function isBetweenRoots({ child, parent }: LinkMember): boolean {
  return child === PROJECT_TYPE && parent === PROGRAM_TYPE;
}

/** The array hides the set's size and IS TRUE forbids a join, so the planner always hashes it once. */
function isAmong(records: string, { alias }: Rows): string {
  return `(${alias}.project_id || ' ' || ${alias}.record_id IN (
    SELECT unnest(ARRAY(SELECT project_id || ' ' || record_id FROM ${records})))) IS TRUE`;
}

/** Turns conditions on records into SQL, for one statement. */
export class RecordSql {
  private aliases = 0;
  private rootsName?: string;
  private readonly lookups = new Map<Condition, string>();

  constructor(
    readonly statement: Statement,
    private readonly scope: Scope,
    /** A path is walked from its targets when at most this many fit, and otherwise from each row. */
    private readonly fewTargets: number,
  ) {}

  /** The records of the ledger that meet the conditions. `tail` ends the query of each shelf. */
  stored(types: string[], conditions: Condition[], tail = 'OFFSET 0'): string {
    const shelves = shelvesOf(this.statement.projects, types);
    const [alias, shelf] = [this.newAlias(), this.newAlias()];
    const projects = this.statement.value(idsOf(shelves.map(({ project }) => project)), 'int[]');
    const kinds = this.statement.value(
      shelves.map(({ type }) => type),
      'text[]',
    );
    return `
      SELECT found.* FROM unnest(${projects}, ${kinds}) AS ${shelf} (home, kind), LATERAL (
        SELECT ${COLUMNS} FROM record_versions AS ${alias}
        WHERE project_id = ${shelf}.home AND type = ${shelf}.kind AND valid_to IS NULL
          AND ${this.where(conditions, { alias, types, project: `${shelf}.home` })} ${tail}
      ) AS found`;
  }

  /** The programs and projects that meet the conditions. It may be followed by more. */
  roots(columns: string, types: string[], conditions: Condition[]): string {
    const alias = this.newAlias();
    return `SELECT ${columns} FROM ${this.defineRoots()} AS ${alias}
      WHERE type = ANY (${this.statement.value(types, 'text[]')}) AND ${this.where(conditions, { alias, types })}`;
  }

  /** Records that are named, by id, key or path, are looked up and not searched for. */
  where(conditions: Condition[], rows: Rows): string {
    const named = conditions.filter((each) => rows.project && this.isLookup(each, rows.types));
    return allOf([
      ...named.map(
        (each) =>
          `${rows.alias}.record_id = ANY (ARRAY(SELECT record_id FROM ${this.lookup(each, rows.types)}))`,
      ),
      ...conditions.map((each) => this.condition(each, rows)),
    ]);
  }

  /** Each of the statement's dictionaries has its own routes. */
  byDictionary(): ReadableProject[][] {
    const { projects } = this.statement;
    const hashes = new Set(projects.map(({ dictionaryHash }) => dictionaryHash));
    return [...hashes].map((hash) => projects.filter((each) => each.dictionaryHash === hash));
  }

  private condition(condition: Condition, rows: Rows): string {
    const text = (name: string): string => `(${this.property(name, rows, '->>')})`;
    switch (condition.is) {
      case 'match':
        return this.match(condition, rows);
      case 'path':
        return this.path(condition, rows);
      case 'link':
        return this.link(condition.link, rows);
      case 'search': {
        const wanted = `lower(${this.statement.value(condition.text, 'text')})`;
        const places = [`${rows.alias}.record_id::text`, `lower${text('submitter_id')}`];
        return anyOf(places.map((place) => `strpos(${place}, ${wanted}) > 0`));
      }
      case 'time':
        // The ledger writes every time in one form, in UTC, so they compare as text.
        return `${text(condition.property)} COLLATE "C" ${condition.operator} ${this.statement.value(condition.time, 'text')}`;
      case 'not':
        return `(${this.condition(condition.of, rows)}) IS NOT TRUE`;
      case 'all':
        return allOf(condition.of.map((each) => this.condition(each, rows)));
      case 'any':
        return anyOf(condition.of.map((each) => this.condition(each, rows)));
    }
  }

  private property(name: string, { alias }: Rows, operator: '->' | '->>'): string {
    return `${alias}.properties::jsonb ${operator} ${this.statement.value(name, 'text')}`;
  }

  private match({ property: { name, kind }, values }: Match, rows: Rows): string {
    const { statement } = this;
    if (values.length === 0) return 'false';
    if (name === 'id') return `${rows.alias}.record_id = ANY (${statement.uuids(values)})`;
    if (name === 'type') return `${rows.alias}.type = ANY (${statement.value(values, 'text[]')})`;
    if (name === 'project_id')
      return this.isIn(
        statement.value(idsOf(namedAmong(this.scope.projects, values)), 'int[]'),
        rows,
      );
    if (kind === 'String')
      return `${this.property(name, rows, '->>')} = ANY (${statement.value(values, 'text[]')})`;
    const stored = this.property(name, rows, '->');
    return kind === '[String]'
      ? `${statement.value(values, 'text[]')} <@ ARRAY(SELECT jsonb_path_query(${stored}, '$[*]') #>> '{}')`
      : `${stored} = ANY (${statement.value(values.map(String), 'jsonb[]')})`;
  }

  private isIn(projects: string, { alias, project }: Rows): string {
    return project ? `${project} = ANY (${projects})` : `${alias}.projects && ${projects}`;
  }

  private link(link: LinkMember, { alias, project }: Rows): string {
    if (isBetweenRoots(link)) return `cardinality(${alias}.projects) > 0`;
    const [home, id] = [project ?? `ANY (${alias}.projects)`, `${alias}.record_id`];
    const edges =
      link.direction === 'up'
        ? `${edgesToParents(home, id)} AS edge WHERE`
        : `${edgesToChildren(home, id)} AND`;
    return `EXISTS (SELECT FROM ${edges} ${isEdgeOf(this.statement, link)} OFFSET 0)`;
  }

  private path(path: Path, rows: Rows): string {
    const { type, matches } = path;
    // Every record is connected to its own project and program.
    if (isRootType(type))
      return this.isIn(`ARRAY(${this.roots('unnest(projects)', [type], matches)})`, rows);
    if (!rows.project) {
      const holders = this.stored([type], matches, 'LIMIT 1');
      return this.isIn(`ARRAY(SELECT project_id FROM (${holders}) AS holder)`, rows);
    }
    if (this.isLookup(path, rows.types)) return isAmong(this.lookup(path, rows.types), rows);
    const fromRows = this.walkFromRows(path, { ...rows, project: rows.project });
    if (this.fewTargets === 0 || matches.length === 0 || this.statement.projects.length === 0)
      return fromRows;
    const targets = this.statement.define(
      `${this.stored([type], matches)} LIMIT ${this.fewTargets + 1}`,
    );
    const reached = this.statement.define(this.walkFromTargets(targets, type, rows.types[0]!));
    return `CASE WHEN (SELECT count(*) FROM ${targets}) <= ${this.fewTargets}
      THEN ${isAmong(reached, rows)} ELSE ${fromRows} END`;
  }

  /** Each walk ends at the first target that fits. */
  private walkFromRows({ type, matches }: Path, { alias, project, types }: Required<Rows>): string {
    const start = `SELECT ${project}, ${alias}.record_id, ${alias}.type`;
    const walks = this.routes(types[0]!, type).map(({ projects, route }) => {
      const end = { alias: this.newAlias(), types: [type], project };
      const kind = this.statement.value(type, 'text');
      return `${project} = ANY (${projects}) AND EXISTS (
        SELECT FROM (
          SELECT *, ${kind} AS type, ${propertiesOf(project, kind, 'reached.record_id')} AS properties
          FROM (${walk(this.statement, start, route, type)}) AS reached
        ) AS ${end.alias} WHERE ${allOf(matches.map((each) => this.match(each, end)))} OFFSET 0)`;
    });
    return anyOf(walks);
  }

  private walkFromTargets(targets: string, from: string, to: string): string {
    const walks = this.routes(from, to).map(({ projects, route }) => {
      const starts = `SELECT project_id, record_id, type FROM ${targets} WHERE project_id = ANY (${projects})`;
      return walk(this.statement, starts, route, to);
    });
    return unionOf(walks);
  }

  private routes(from: string, to: string): { projects: string; route: Route }[] {
    return this.byDictionary().map((projects) => ({
      projects: this.statement.value(idsOf(projects), 'int[]'),
      route: routeBetween(projects[0]!.dictionary, from, to),
    }));
  }

  /** Whether indexes alone can list the records that may meet the condition. */
  private isLookup(condition: Condition, types: string[]): boolean {
    if (this.statement.projects.length === 0) return false;
    if (condition.is === 'match')
      return isKeyLookup(condition, shelvesOf(this.statement.projects, types));
    if (condition.is === 'any')
      return condition.of.length > 0 && condition.of.every((each) => this.isLookup(each, types));
    return (
      condition.is === 'path' &&
      !isRootType(condition.type) &&
      condition.matches.some(
        (match) => match.property.name === 'id' || this.isLookup(match, [condition.type]),
      )
    );
  }

  /** The name of those records' rows of `project_id` and `record_id`. */
  private lookup(condition: Condition, types: string[]): string {
    const name =
      this.lookups.get(condition) ?? this.statement.define(this.lookupSql(condition, types));
    // A path is asked of one type only, whereas the keys of a match differ by type.
    if (condition.is === 'path') this.lookups.set(condition, name);
    return name;
  }

  private lookupSql(condition: Condition, types: string[]): string {
    const { statement } = this;
    if (condition.is === 'any')
      return unionOf(condition.of.map((each) => `SELECT * FROM ${this.lookup(each, types)}`));
    if (condition.is === 'path') {
      const named = statement.define(this.stored([condition.type], condition.matches));
      return this.walkFromTargets(named, condition.type, types[0]!);
    }
    const keys = keyTexts(condition as Match, shelvesOf(statement.projects, types));
    return `
      SELECT holder.* FROM unnest(${statement.value(idsOf(statement.projects), 'int[]')}) AS home, LATERAL (
        SELECT project_id, record_id FROM record_keys
        WHERE project_id = home AND key = ANY (${statement.value(keys, 'text[]')}) OFFSET 0
      ) AS holder`;
  }

  private defineRoots(): string {
    if (this.rootsName) return this.rootsName;
    const read = new Set(this.statement.projects);
    const roots = this.scope
      .roots()
      .filter(({ projects }) => projects.length === 0 || projects.some((each) => read.has(each)))
      .map(({ type, id, json, projects }) => ({
        project_id: type === PROJECT_TYPE ? projects[0]!.project.id : 0,
        type,
        record_id: id,
        properties: json,
        projects: idsOf(projects),
      }));
    return (this.rootsName = this.statement.define(`
      SELECT * FROM json_to_recordset(${this.statement.value(JSON.stringify(roots), 'json')})
        AS root (project_id int, type text, record_id uuid, properties text, projects int[])`));
  }

  private newAlias(): string {
    return `r${this.aliases++}`;
  }
}
