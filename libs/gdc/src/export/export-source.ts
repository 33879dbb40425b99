import type { Dialect, Project, Properties } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { LinkedRecord } from '#rules';

/** Never empty. */
export interface RecordPage {
  records: LinkedRecord[];
  /** By id, the values of the unique keys of every parent that the records link to. */
  parents: Map<string, Properties>;
}

/**
 * With `severalParents`, a record in which no link has more than one parent may be left out. With
 * `large`, one that is too small to overfill a spreadsheet's cell may be.
 */
export type Need = 'all' | 'severalParents' | 'large';

/** Gives the same records each time that it is called. */
export type Pages = (need: Need) => AsyncIterable<RecordPage> | Iterable<RecordPage>;

export interface RecordsOfType {
  type: string;
  pages: Pages;
}

export interface ExportContext {
  dictionary: Dictionary;
  project: Pick<Project, 'program' | 'code' | 'project_id'>;
  /** The route's. */
  dialect: Dialect;
  withoutId?: boolean;
}
