import { Refusal, invalidInput } from '#contracts';
import { didYouMean } from '#dictionary';
import type { Entity } from '../../engine/model.js';
import type { ReadWish } from '../../store/search-index.js';
import type { Catalogue, IndexedProject, Snapshot } from '../../store/snapshot.js';
import type { ProjectsQuery } from './request.dto.js';
import { isPublic } from '../../store/copies.js';

const MOST_NAMED = 5;

/** One type of record, in projects of one kind. */
export interface Scope {
  catalogue: Catalogue;
  type: string;
  entity: Entity;
}

export function wishOf({ project, projects, released, commit, wait }: ProjectsQuery): ReadWish {
  const refuse = (at: string, message: string): never => {
    throw invalidInput('invalid_request', [{ at, message }]);
  };
  if (project && projects) refuse('projects', 'Give either "project" or "projects".');
  if (projects?.length === 0) refuse('projects', 'Name a project, or leave this out for all.');
  const named = project ? [project] : projects;
  if (commit !== undefined && named?.length !== 1)
    refuse('commit', 'Each project numbers its own commits, so name one "project".');
  return { projects: named, released, commit, wait };
}

/** An older answer would pass for the one that was waited for. */
export function requireCommit({ projects }: Snapshot, commit = 0): void {
  const behind = projects.find((each) => each.commit < commit);
  if (!behind) return;
  const message = `Search has reached commit ${behind.commit}, not ${commit}. If there is such a commit, ask again.`;
  throw new Refusal('conflict', 'commit_not_reached', message);
}

export function cataloguesWith({ catalogues }: Snapshot, type: string | undefined): Catalogue[] {
  const all = [...catalogues.values()];
  if (type === undefined || all.length === 0) return all;
  const found = all.filter(({ entities }) => entities.has(type));
  if (found.length > 0) return found;
  const types = [...new Set(all.flatMap(({ entities }) => [...entities.keys()]))];
  const hint = didYouMean(type, types) || ` The types are ${someOf(types, 20)}.`;
  const message = `There is no type ${JSON.stringify(type)}.${hint}`;
  throw invalidInput('unknown_type', [{ at: 'type', message }]);
}

/** Undefined where nothing has been committed. */
export function scopeOf(snapshot: Snapshot, asked: string | undefined): Scope | undefined {
  const all = cataloguesWith(snapshot, asked);
  // Another's release of another kind must not make a member's search ambiguous.
  const own = all.filter(({ projects }) => projects.some(({ copy }) => !isPublic(copy)));
  const found = own.length > 0 && !snapshot.wereNamed ? own : all;
  const [catalogue] = found;
  if (!catalogue) return undefined;
  if (found.length > 1) {
    const kinds = found.map(({ main, projects }) => {
      const names = projects.map(({ project }) => project.project_id);
      return `${main} (${someOf(names, MOST_NAMED)})`;
    });
    const message =
      'These projects have different kinds of records, so one search cannot cover them. ' +
      `Name a "project", or "projects" of one kind: ${someOf(kinds, MOST_NAMED)}.`;
    throw invalidInput('mixed_projects', [{ at: 'projects', message }]);
  }
  const type = asked ?? catalogue.main;
  return { catalogue, type, entity: catalogue.entities.get(type)! };
}

export function commitsOf(projects: IndexedProject[]): Record<string, number> {
  return Object.fromEntries(projects.map(({ project, commit }) => [project.project_id, commit]));
}

function someOf(names: string[], most: number): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : '';
  return names.slice(0, most).join(', ') + rest;
}
