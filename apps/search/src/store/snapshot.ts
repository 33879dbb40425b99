import type { Project, ProjectStatus } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { Connection, Entity, Relation } from '../engine/model.js';

/** A project as one caller sees it. */
export interface Readable {
  project: Project;
  /** What its rows have in the column `project`: its live records' number, or its release's. */
  copy: number;
  life: ProjectStatus;
}

export interface IndexedProject extends Readable {
  /** The index holds this commit whole, and none after it. 0 before the first. */
  commit: number;
  /** That of the commit. Absent before the first. */
  dictionary?: Dictionary;
}

/** The records of projects whose dictionaries are of one kind. */
export interface Catalogue {
  projects: IndexedProject[];
  /** Its case, donor or main entity. */
  main: string;
  /**
   * By type. Each has the fields `id` and `project_id`, and relations under the names of
   * the types that they lead to: in a graph, to every ancestor and descendant. Its rows have the column `project`.
   */
  entities: ReadonlyMap<string, Entity>;
  /** The relations to follow from one type to another, so that conditions below one child share it. */
  route(from: string, to: string): string[] | undefined;
  /** In a graph: from a type to its parents of another, by direct links alone. */
  parents(child: string, parent: string): Relation | undefined;
}

/** All that one caller may read, at one moment. */
export interface Snapshot extends Connection {
  projects: IndexedProject[];
  /** The caller chose them. */
  wereNamed?: boolean;
  /** Under `graph` for every GDC or Gen3 dictionary, and otherwise one for each dictionary or dataset. */
  catalogues: ReadonlyMap<string, Catalogue>;
  /** Writes the rows of a query to a file that the caller must remove, and returns its path. */
  parquet(sql: string, rowsPerGroup: number): Promise<string>;
}
