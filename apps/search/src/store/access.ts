import { Injectable } from '@nestjs/common';
import { Refusal, isNamedBy } from '#contracts';
import type { Project } from '#contracts';
import { AuthPeer, Authoriser, Database } from '#platform';
import type { Actor } from '#platform';
import { SearchSettings } from '../search-settings.js';
import { isPublic, projectOf, publicCopyOf } from './copies.js';
import { releasedProjects } from './positions.js';
import { Replica } from './replica.js';
import type { Readable } from './snapshot.js';

export interface ProjectsWish {
  /** Left out, it is all that the caller may read. */
  projects?: string[];
  /** One that the caller may not read is left out, and not refused. */
  ifReadable?: boolean;
  /** What the public sees, also of the caller's own projects. */
  released?: boolean;
}

/** Members read their projects' live records. Everyone else reads the newest release, if there is one. */
@Injectable()
export class Access {
  private known = { at: 0, projects: new Map<number, Project>() };

  constructor(
    private readonly replica: Replica,
    private readonly database: Database,
    private readonly auth: AuthPeer,
    private readonly authoriser: Authoriser,
    private readonly settings: SearchSettings,
  ) {}

  async readable(actor: Actor | undefined, wish: ProjectsWish): Promise<Readable[]> {
    const member = wish.released ? undefined : actor;
    const [own, released] = await Promise.all([member ? this.own(member) : [], this.released()]);
    const all = [
      ...own.map((project) => this.seen(project, project.id)),
      ...released
        .filter(({ id }) => !own.some((project) => project.id === id))
        .map((project) => this.seen(project, publicCopyOf(project.id))),
    ];
    if (!wish.projects?.length) return all;
    const named = new Map<number, Readable>();
    for (const reference of new Set(wish.projects)) {
      const found =
        all.find(({ project }) => isNamedBy(project, reference)) ??
        (wish.ifReadable ? undefined : await this.refuse(actor, reference, wish));
      if (found) named.set(found.copy, found);
    }
    return [...named.values()];
  }

  /** Asked anew, so that a new grant works at once. */
  private async own(actor: Actor): Promise<Project[]> {
    const { admin, grants = [] } = (await this.auth.client(actor.id, 'fresh')) ?? {};
    if (admin) return this.auth.projects();
    return grants.map(({ project }) => project).filter(({ suspended }) => !suspended);
  }

  private async released(): Promise<Project[]> {
    const ids = await this.database.acrossProjects(releasedProjects);
    const isOld = Date.now() - this.known.at > this.settings.accessCacheSeconds * 1000;
    if (ids.length > 0 && (isOld || ids.some((id) => !this.known.projects.has(id)))) {
      const projects = new Map((await this.auth.projects()).map((each) => [each.id, each]));
      this.known = { at: Date.now(), projects };
    }
    return ids.flatMap((id) => this.known.projects.get(id) ?? []).filter((each) => !each.suspended);
  }

  private seen(project: Project, copy: number): Readable {
    const life = isPublic(copy)
      ? { state: 'open' as const, released: true }
      : this.replica.lifeOf(projectOf(copy));
    return { project, copy, life };
  }

  /** Returns only if a grant has come meanwhile. */
  private async refuse(
    actor: Actor | undefined,
    reference: string,
    { released }: ProjectsWish,
  ): Promise<Readable> {
    const name = JSON.stringify(reference);
    if (!actor) {
      const message = `No released project is called ${name}. Any other needs a token.`;
      throw new Refusal('unauthenticated', 'unauthenticated', message);
    }
    const quiet = { ...actor, showsRecords: false };
    const project = await this.authoriser.requireRole(quiet, reference, 'reader');
    if (released) throw new Refusal('not_found', 'not_released', `${name} has no public release.`);
    return this.seen(project, project.id);
  }
}
