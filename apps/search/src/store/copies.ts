import type { LedgerHead, ReleaseHead } from '#contracts';
import { MUTATION_TYPE } from '#dictionary';

// The store has a project's live records under its id, and those of its newest release under minus that.

export function publicCopyOf(project: number): number {
  return -project;
}

export function isPublic(copy: number): boolean {
  return copy < 0;
}

export function projectOf(copy: number): number {
  return Math.abs(copy);
}

/** What one copy should hold. */
export interface Target extends Pick<LedgerHead, 'commit' | 'dictionary' | 'changes'> {
  copy: number;
  /** The number of the commit, or for a public copy that of the release. */
  position: number;
  /** A type that is left out. */
  without?: string;
  release?: ReleaseHead;
}

export function targetsOf({ project, commit, dictionary, changes, release }: LedgerHead): Target[] {
  const live = { copy: project, position: commit, commit, dictionary, changes };
  if (!release) return [live];
  const without = release.openMutations ? undefined : MUTATION_TYPE;
  return [
    live,
    { ...release, copy: publicCopyOf(project), position: release.number, without, release },
  ];
}
