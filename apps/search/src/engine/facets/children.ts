import type { OfRow, Relation } from '../model.js';
import { chain } from '../paths.js';
import type { Chain } from '../paths.js';

const SLICE_BITS = 10;

/** What the rows at the end of a path come to, for each row at its start. One join serves it all. */
export class Children {
  private readonly chain: Chain;
  private readonly columns = new Map<string, { name: string; aggregate: string }>();

  constructor(
    private readonly relations: Relation[],
    private readonly alias: string,
  ) {
    this.chain = chain(relations, alias);
  }

  areThoseOf(relation: Relation): boolean {
    return this.relations.length === 1 && this.relations[0] === relation;
  }

  /** Their terms as bits, which spares a count of distinct rows for each. */
  mask(term: OfRow): string {
    return this.column('bit_or', `1::BIGINT << (${term(this.chain.leaf)})`);
  }

  some(test: OfRow): string {
    return this.column('bool_or', test(this.chain.leaf));
  }

  /** Joins them to `row`. Given `among`, only the children of those rows are gathered. */
  joinSql(row: string, among?: string): string {
    const { alias, chain } = this;
    const { near } = this.relations[0]!;
    const columns = [...this.columns];
    const each = `SELECT ${chain.link} AS link, ${columns.map(([sql, { name }]) => `${sql} AS ${name}`).join()}
      FROM ${chain.from} ${among ? `WHERE ${chain.link} IN (SELECT ${near(row)} FROM ${among} ${row})` : ''}`;
    const gathered = columns.map(([, { name, aggregate }]) => `${aggregate}(${name}) AS ${name}`);
    return `LEFT JOIN (SELECT link, ${gathered.join()} FROM (${each}) GROUP BY link) ${alias}
      ON ${alias}.link = (${near(row)})`;
  }

  private column(aggregate: string, sql: string): string {
    if (!this.columns.has(sql)) this.columns.set(sql, { name: `a${this.columns.size}`, aggregate });
    return `${this.alias}.${this.columns.get(sql)!.name}`;
  }
}

/** Counts the rows for each bit of `v`. There can be as many masks as rows, but a slice has few values. */
export function maskTallySql(from: string, terms: number): string {
  return Array.from({ length: Math.ceil(terms / SLICE_BITS) || 1 }, (_, at) => at * SLICE_BITS)
    .map(
      (first) => `SELECT ${first} + place AS key, sum(n) AS n
        FROM (SELECT (v >> ${first}) & ${2 ** SLICE_BITS - 1} AS slice, count(*) AS n FROM ${from} GROUP BY 1),
          range(${SLICE_BITS}) places(place)
        WHERE (slice >> place) & 1 = 1 GROUP BY 1`,
    )
    .join(' UNION ALL ');
}
