import { Refusal } from '#contracts';
import type { Dialect, Properties } from '#contracts';
import type { RecordType } from '#dictionary';
import { TABLE_SYNTAX, cellWriter } from '../table-cells.js';
import type { TableFormat } from '../table-cells.js';

// Every row is as wide as the one with the most parents.
const MOST_NUMBERED_PARENTS = 1000;

export interface Column {
  heading: string;
  cell: (entity: Properties) => string;
}

/** Works out the columns of one link from the parents that the rows have. */
export class LinkColumns {
  private readonly fields: Set<string>;
  private mostParents = 1;
  private joinable = true;

  constructor(
    private readonly link: string,
    private readonly target: RecordType,
    private readonly format: TableFormat,
    withoutId = false,
  ) {
    this.fields = new Set(withoutId ? target.key : ['id', ...target.key]);
  }

  /** Returns the keys that joined cells would spell. A record that has one would be taken for the parent. */
  observe(entities: Properties[]): Properties[] {
    const spelled: Properties[] = [];
    for (const entity of entities) {
      const parents = this.parentsOf(entity);
      for (const parent of parents) for (const field in parent) this.fields.add(field);
      if (parents.length < 2) continue;
      this.mostParents = Math.max(this.mostParents, parents.length);
      this.joinable &&= this.splitsBack(parents);
      if (this.joinable && !parents[0]!.id) {
        const fields = Object.keys(parents[0]!);
        spelled.push(Object.fromEntries(fields.map((field) => [field, this.join(parents, field)])));
      }
    }
    return spelled;
  }

  forbidJoining(): void {
    this.joinable = false;
  }

  /** Both dialects read both forms, so each falls back on the other's. */
  columns(dialect: Dialect): Column[] {
    const tooWide = this.mostParents > MOST_NUMBERED_PARENTS;
    if (this.mostParents === 1 || (this.joinable && (dialect === 'gen3' || tooWide))) {
      return this.columnsFor('', dialect, (parents, field) =>
        parents.length > 1 ? this.join(parents, field) : parents[0]?.[field],
      );
    }
    if (tooWide) {
      const message = `A record has ${this.mostParents} parents in ${this.link}, and a table has columns for at most ${MOST_NUMBERED_PARENTS}. Export it as JSON.`;
      throw new Refusal('invalid', 'export_too_large', message);
    }
    return Array.from({ length: this.mostParents }, (_, index) =>
      this.columnsFor(`#${index + 1}`, dialect, (parents, field) => parents[index]?.[field]),
    ).flat();
  }

  private columnsFor(
    suffix: string,
    dialect: Dialect,
    valueOf: (parents: Properties[], field: string) => unknown,
  ): Column[] {
    return [...this.fields].map((field) => {
      const write = cellWriter(this.target.properties[field], dialect, this.format);
      return {
        heading: `${this.link}.${field}${suffix}`,
        cell: (entity) => write(valueOf(this.parentsOf(entity), field)),
      };
    });
  }

  private parentsOf(entity: Properties): Properties[] {
    return entity[this.link] as Properties[];
  }

  private join(parents: Properties[], field: string): string | undefined {
    if (!(field in parents[0]!)) return undefined;
    return parents.map((parent) => parent[field]).join(TABLE_SYNTAX[this.format].betweenParents);
  }

  private splitsBack(parents: Properties[]): boolean {
    const { betweenParents } = TABLE_SYNTAX[this.format];
    const isPlain = (value: unknown): boolean =>
      typeof value === 'string' && value === value.trim() && !value.includes(betweenParents);
    const fields = Object.keys(parents[0]!).join();
    return parents.every(
      (parent) => Object.keys(parent).join() === fields && Object.values(parent).every(isPlain),
    );
  }
}
