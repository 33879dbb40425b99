import type { Filter } from '#filters';

/** Whose names for fields a filter uses: the dictionary's, or those of the GDC's documents. */
export type Dialect = 'native' | 'gdc';

/** Some records of one type, in those of the projects that the caller may read. */
export interface Choice {
  type: string;
  dialect: Dialect;
  projects?: string[];
  filter?: Filter;
}

/** A set or a cohort, without its members. */
export interface SavedSet extends Choice {
  owner: string;
  id: string;
  /** The last two are cohorts. A dynamic one stores no members. */
  kind: 'set' | 'dynamic' | 'frozen';
  name?: string;
  /** The `project_id` of the project whose members may read it. */
  sharedWith?: string;
  /** Its members cannot be changed. */
  locked: boolean;
  /** It may go after a day, or sooner to make room. */
  temporary: boolean;
  createdAt: string;
  updatedAt: string;
}

export type Draft = Omit<SavedSet, 'createdAt' | 'updatedAt'>;

/** A client, and the `project_id` of each project that it may read now. Null for all. */
export interface Viewer {
  id: string;
  projects: string[] | null;
}

export const SET_ID = /^[\w.:-]{1,100}$/;

export function nameKey(name: string): string {
  // Broken Unicode as the database would store it, and through upper case, so that ß meets SS.
  return name
    .replace(/\p{Cs}/gu, '\ufffd')
    .trim()
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .normalize();
}

export type Family = 'set' | 'cohort';

export function familyOf({ kind }: Pick<SavedSet, 'kind'>): Family {
  return kind === 'set' ? 'set' : 'cohort';
}

/** Whether it is limited to the project that it is shared with. */
export function staysInProject({ projects, sharedWith }: Draft): boolean {
  return projects?.length === 1 && projects[0] === sharedWith;
}

export function holdsGenes({ type, dialect }: Choice): boolean {
  return type === 'gene' && dialect === 'gdc';
}

export function renamed(members: string[], names: ReadonlyMap<string, string>): string[] {
  return [...new Set(members.map((member) => names.get(member) ?? member))];
}
