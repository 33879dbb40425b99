import type { Properties, RecordReference } from '#contracts';

/** Among its properties, each link that it has is an array of `{id}`. */
export interface LinkedRecord extends RecordReference {
  properties: Properties;
}

export interface Edge {
  child: RecordReference;
  link: string;
  parent: RecordReference;
}

export interface Ancestor {
  child: string;
  parent: string;
  /** Present where the parent is a case. */
  caseName?: string | null;
}

/** One project's live records. Each method costs one statement, however much it is asked for. */
export interface GraphReader {
  /** Those that have any of the ids or key texts. */
  records(ids: string[], keys: string[]): Promise<LinkedRecord[]>;

  /** At most `limit` of the edges that lead to the parents. */
  edgesTo(parents: string[], limit: number): Promise<Edge[]>;

  /** For each edge, the stored child that its parent has by the same link, if it has one. */
  onlyChildren(edges: Edge[]): Promise<(string | undefined)[]>;

  /** Every edge on the way up from the records, as far as their cases. */
  ancestors(ids: string[]): Promise<Ancestor[]>;
}

export function parentsBy(properties: Properties, link: string): string[] {
  return ((properties[link] ?? []) as { id: string }[]).map(({ id }) => id);
}
