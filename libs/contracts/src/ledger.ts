import type { Properties } from './operation.js';

/** The newest commit of a project. */
export interface LedgerHead {
  project: number;
  commit: number;
  /** Content hash of the dictionary that the commit was made under. */
  dictionary: string;
  /** Versions opened and closed by all commits so far; the difference of two is a job's size. */
  changes: number;
  /** Absent from an older ledger. */
  state?: ProjectState;
  release?: ReleaseHead | null;
}

/** The newest release of a project, with the commit that it names. */
export interface ReleaseHead extends Pick<LedgerHead, 'commit' | 'dictionary' | 'changes'> {
  number: number;
  name: string;
  releasedAt: string;
  openMutations: boolean;
}

/** A line of the change stream. An update is the old version removed and the new one added. */
export interface RecordChange {
  change: 'added' | 'removed';
  id: string;
  type: string;
  properties: Properties;
}

export interface DictionaryReference {
  name: string;
  version: string;
  hash: string;
}

/** Only an open project takes writes. */
export const PROJECT_STATES = ['open', 'review', 'submitted'] as const;
export type ProjectState = (typeof PROJECT_STATES)[number];

export const LIFE_ACTIONS = ['review', 'open', 'submit', 'release'] as const;
export type LifeAction = (typeof LIFE_ACTIONS)[number];

/** What a project's own record shows of its life. */
export interface ProjectStatus {
  state: ProjectState;
  released: boolean;
  releasable?: boolean;
}
