import { Refusal } from '#contracts';
import type { Properties } from '#contracts';
import type { Property, RecordType } from '#dictionary';

// Every row is as wide as the one with the most parents.
const MOST_NUMBERED_PARENTS = 1000;

export interface EntityColumn {
  heading: string;
  /** Absent for what the dictionary does not describe, such as an id. */
  property?: Property;
  value: (entity: Properties) => unknown;
}

/** Works out the columns of one link from the parents that the rows have. */
export class LinkColumns {
  private readonly fields: Set<string>;
  private mostParents = 1;
  private joinable = true;

  constructor(
    private readonly link: string,
    private readonly target: RecordType,
    private readonly betweenParents: string,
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

  /** Parents are joined in one cell or have numbered columns. Each form falls back on the other. */
  columns(prefersJoined: boolean): EntityColumn[] {
    const tooWide = this.mostParents > MOST_NUMBERED_PARENTS;
    if (this.mostParents === 1 || (this.joinable && (prefersJoined || tooWide))) {
      return this.columnsFor('', (parents, field) =>
        parents.length > 1 ? this.join(parents, field) : parents[0]?.[field],
      );
    }
    if (tooWide) {
      const message = `A record has ${this.mostParents} parents in ${this.link}, and a table has columns for at most ${MOST_NUMBERED_PARENTS}. Export it as JSON.`;
      throw new Refusal('invalid', 'export_too_large', message);
    }
    return Array.from({ length: this.mostParents }, (_, index) =>
      this.columnsFor(`#${index + 1}`, (parents, field) => parents[index]?.[field]),
    ).flat();
  }

  private columnsFor(
    suffix: string,
    valueOf: (parents: Properties[], field: string) => unknown,
  ): EntityColumn[] {
    return [...this.fields].map((field) => ({
      heading: `${this.link}.${field}${suffix}`,
      property: this.target.properties[field],
      value: (entity) => valueOf(this.parentsOf(entity), field),
    }));
  }

  private parentsOf(entity: Properties): Properties[] {
    return entity[this.link] as Properties[];
  }

  private join(parents: Properties[], field: string): string | undefined {
    if (!(field in parents[0]!)) return undefined;
    return parents.map((parent) => parent[field]).join(this.betweenParents);
  }

  private splitsBack(parents: Properties[]): boolean {
    const { betweenParents } = this;
    const isPlain = (value: unknown): boolean =>
      typeof value === 'string' && value === value.trim() && !value.includes(betweenParents);
    const fields = Object.keys(parents[0]!).join();
    return parents.every(
      (parent) => Object.keys(parent).join() === fields && Object.values(parent).every(isPlain),
    );
  }
}
