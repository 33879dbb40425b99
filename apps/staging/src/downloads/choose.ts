import { Refusal, notFound } from '#contracts';
import type { Project } from '#contracts';

/** How a caller stands to a project. */
export interface Standing {
  project: Project;
  isMember: boolean;
}

/** What one project has under an id. */
export interface Candidate<Version> {
  id: string;
  project: number;
  live: Version | null;
  released: Version | null;
}

export interface Chosen<Held, Version> extends Standing {
  held: Held;
  /** The one that this caller sees. */
  version: Version;
}

export function noSuchFile(id: string): Refusal {
  return notFound(`file ${JSON.stringify(id.slice(0, 100))} to download`);
}

/**
 * What an id means to a caller: its own project's record, or else the one that is public. What it
 * may not see has no bearing on the answer. `standings` lacks the projects that do not count.
 */
export function choose<Version, Held extends Candidate<Version>>(
  id: string,
  candidates: (Held & Candidate<Version>)[],
  standings: ReadonlyMap<number, Standing>,
): Chosen<Held, Version> | Refusal {
  const seen = candidates.flatMap((held) => {
    const standing = standings.get(held.project);
    const version = (standing?.isMember && held.live) || held.released;
    return standing && version ? [{ ...standing, held, version }] : [];
  });
  const served = seen.filter(({ project }) => !project.suspended);
  const own = served.filter(({ isMember }) => isMember);
  if (own.length > 1) {
    const names = own.map(({ project }) => project.project_id).sort();
    const message = `The id ${id} is in several of your projects: ${names.join(', ')}. Name one in project_id.`;
    return new Refusal('invalid', 'ambiguous_id', message);
  }
  if (own[0]) return own[0];
  // Another project's file must not stand in for the caller's own.
  if (seen.some(({ isMember }) => isMember))
    return new Refusal('forbidden', 'project_suspended', `The project of ${id} is suspended.`);
  return served[0] ?? noSuchFile(id);
}
